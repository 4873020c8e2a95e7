// The first match wins, since most browsers also name the ones that they descend from.
const browsers = {
  Edge: /Edg\w*\//,
  Opera: /OPR\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const systems = {
  iOS: /iPhone|iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

/** "Firefox on Linux". What is no known browser is shown as it named itself. */
export function deviceLabel(userAgent = ''): string {
  const [browser, system] = [browsers, systems].map(
    (names) => Object.entries(names).find(([, pattern]) => pattern.test(userAgent))?.[0],
  );
  if (!browser) return userAgent.slice(0, 60) || 'Unknown device';
  return system ? `${browser} on ${system}` : browser;
}
