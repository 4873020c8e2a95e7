import { parseAddress } from './networks';

/** The special range that a host name lies in, where it is an address. */
const rangeOf = (hostname: string): string | undefined =>
  parseAddress(hostname.replace(/^\[|\]$/g, ''))?.range();

export function isLoopback(hostname: string): boolean {
  return hostname === 'localhost' || rangeOf(hostname) === 'loopback';
}

/** Whether whoever reached the console at `consoleUrl` can be expected to reach `storageUrl` too. */
export function reachableFrom(consoleUrl: string, storageUrl: string): boolean {
  const [page, storage] = [new URL(consoleUrl), new URL(storageUrl)];
  if (isLoopback(storage.hostname)) return isLoopback(page.hostname);
  // Browsers block plain HTTP from an HTTPS page.
  return page.protocol === 'http:' || storage.protocol === 'https:';
}

/** Whether an address looks as if it meant something only inside a network. */
export function looksInternal(url: string): boolean {
  const { hostname } = new URL(url);
  return (
    !hostname.includes('.') ||
    ['private', 'loopback', 'carrierGradeNat'].includes(rangeOf(hostname) ?? '') ||
    /\.(local|localhost|localdomain|internal|lan|home|arpa|corp|svc)$/.test(hostname)
  );
}
