import { parse as parseCookies } from 'hono/utils/cookie';
import { requireOpen, shareCookie, type Visit } from '@/lib/api/frame/share-visitor';
import type { CountedDownload } from '@/lib/model/schemas/share';
import { canRestart, type DownloadPass, unspentPasses } from '@/lib/sharing/download-passes';

const cookieName = 'strata-share-passes';
const maxRememberedPasses = 20;

function passIdsOf({ headers }: Request): string[] {
  const value = parseCookies(headers.get('cookie') ?? '', cookieName)[cookieName] ?? '';
  return value
    .split('.')
    .filter((id) => /^\w{1,64}$/.test(id))
    .slice(-maxRememberedPasses);
}

export const hasPassCookie = (request: Request): boolean => passIdsOf(request).length > 0;

/** Lets this browser find a counted download again after a reload. */
export const passCookie = (visit: Visit, { id }: DownloadPass): string =>
  shareCookie(visit, cookieName, [...passIdsOf(visit.request), id].join('.'));

export const rememberedPasses = ({ services, request, found }: Visit): Promise<DownloadPass[]> =>
  unspentPasses(services.db, found, passIdsOf(request));

/** The downloads that were counted for this browser and that it has not finished. */
export async function countedDownloads(visit: Visit): Promise<CountedDownload[]> {
  return (await rememberedPasses(visit)).map((pass) => ({
    path: pass.object_key.slice(visit.found.share.path.length),
    canRestart: canRestart(pass),
  }));
}

/** A link that is used up stays open for a visitor who still has a counted download to finish. */
export async function requireOpenOrCounted(visit: Visit): Promise<void> {
  const { share } = visit.found;
  requireOpen(share, share.state === 'used-up' && (await countedDownloads(visit)).length > 0);
}
