export function isLoopback(hostname: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[?::1\]?)$/.test(hostname);
}

/** Whether whoever reached the console at `consoleUrl` can be expected to reach `storageUrl` too. */
export function reachableFrom(consoleUrl: string, storageUrl: string): boolean {
  const [page, storage] = [new URL(consoleUrl), new URL(storageUrl)];
  if (isLoopback(storage.hostname)) return isLoopback(page.hostname);
  // Browsers block plain HTTP from an HTTPS page.
  return page.protocol === 'http:' || storage.protocol === 'https:';
}
