/** Signs in at the tests' identity provider as a browser would, and returns the account or the refusal. */
export async function signInThroughProvider(consoleUrl: string, login: string) {
  const jar = new Map<string, string>();
  async function visit(url: string, init: RequestInit = {}) {
    const headers = { cookie: [...jar.values()].join('; '), origin: consoleUrl, ...init.headers };
    const response = await fetch(url, { ...init, headers, redirect: 'manual' });
    for (const line of response.headers.getSetCookie()) jar.set(line.split('=')[0], line.split(';')[0]);
    return response;
  }
  const json = { method: 'POST', body: '{}', headers: { 'content-type': 'application/json' } };
  const begun = await (await visit(`${consoleUrl}/api/v1/sign-in/sso`, json)).json();
  if (!begun.url) throw new Error(begun.detail);

  let url = begun.url;
  while (!url.startsWith(consoleUrl) || url.includes('/api/')) {
    const form = url.includes('/interaction/')
      ? { method: 'POST', body: new URLSearchParams({ login }) }
      : {};
    url = new URL((await visit(url, form)).headers.get('location'), url).href;
  }
  const me = await visit(`${consoleUrl}/api/v1/me`);
  return me.ok ? { me: await me.json() } : { refusedAt: new URL(url).pathname };
}
