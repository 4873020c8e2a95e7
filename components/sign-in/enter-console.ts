import { appPath } from '@/lib/client/address';

/** After a sign-in. The page is loaded anew, because only a signed-in request's CSP lets it talk to storage. */
export function enterConsole(path: string): void {
  location.replace(appPath(path));
}
