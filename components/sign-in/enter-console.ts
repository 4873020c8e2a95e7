import { appPath } from '@/lib/client/address';

/**
 * Navigates after a sign-in. It is a full page load, because only a signed-in page's CSP allows requests to
 * storage.
 */
export function enterConsole(path: string): void {
  location.replace(appPath(path));
}
