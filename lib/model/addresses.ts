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

/** Whether an address looks as if it meant something only inside a network. */
export function looksInternal(url: string): boolean {
  const { hostname } = new URL(url);
  return (
    !hostname.includes('.') ||
    /^(10|127|192\.168|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))(\.\d+)+$/.test(
      hostname,
    ) ||
    /\.(local|localhost|localdomain|internal|lan|home|arpa|corp|svc)$/.test(hostname)
  );
}
