/** Hands an address to the browser to stream. With `download`, a refusal fails there and never replaces the page. */
export function startDownload(url: string): void {
  Object.assign(document.createElement('a'), { href: url, download: '' }).click();
}
