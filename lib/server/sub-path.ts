/** The sub-path, such as /storage. It is empty if the console is at the root. */
export function subPathOf(url: string | undefined): string {
  return url ? new URL(url).pathname.replace(/\/$/, '') : '';
}

/** A request may come without the sub-path: from a probe, or through a proxy that takes it off. */
export function withoutSubPath(target: string, subPath: string): string {
  if (!target.startsWith(subPath)) return target;
  const rest = target.slice(subPath.length);
  if (rest.startsWith('/')) return rest;
  return rest === '' || rest.startsWith('?') ? `/${rest}` : target;
}

/** The home page gets no final slash: Next would redirect that away, and nginx would redirect it back. */
export function withSubPath(target: string, subPath: string): string {
  return subPath + target.replace(/^\/(?=\?|$)/, '');
}
