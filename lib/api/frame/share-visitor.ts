import { clientOf, limitGuesses } from '@/lib/auth/rate-limits';
import { exactUtc } from '@/lib/model/objects/lock';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Share } from '@/lib/model/schemas/share';
import type { Services } from '@/lib/services';
import { usedUp } from '@/lib/sharing/download-passes';
import { readShare, type ShareRecord, visitorOf } from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { AnyCall, Finder, Found } from './route';

export type Visit = Pick<AnyCall, 'services' | 'request' | 'baseUrl' | 'note'> & { found: ShareRecord };

const findVisited: Finder<Found & ShareRecord> = async (services, { params }) => {
  const record = await readShare(services, { token: params.token ?? '' });
  const { connection, bucket, path: key } = record.share;
  return { ...record, actor: visitorOf(record.share), audited: { connection, bucket, key } };
};

/** What every route for a share's recipient declares. Its handler does its work inside `visiting`. */
export const forVisitors = { needs: 'nothing', find: findVisited } as const;

/** `begun` is for what was let in earlier, and may end although the link has been used up since. */
export function demandOpen({ state, notBefore }: Share, begun = false): void {
  if (state === 'early')
    throw new Problem('forbidden', `This link is not open yet. It opens at ${exactUtc(notBefore ?? '')}.`);
  if (state === 'expired') throw new Problem('gone', 'This link has expired.');
  if (state === 'revoked' || state === 'stopped') throw new Problem('gone', 'This link has been withdrawn.');
  if (state === 'used-up' && !begun) throw usedUp();
}

const cookieName = 'strata-share';

/** It lapses with the password that it stands for. */
const proofOf = ({ keyring }: Pick<Services, 'keyring'>, { share, passwordHash }: ShareRecord): string =>
  keyring.sign('share password', `${share.id} ${passwordHash}`);

export function passwordCookie({ services, found, baseUrl }: Visit): string {
  const { pathname, protocol } = new URL(`${baseUrl}/api/v1/s/${found.token}`);
  return `${cookieName}=${proofOf(services, found)}; Path=${pathname}; HttpOnly; SameSite=Lax${protocol === 'https:' ? '; Secure' : ''}`;
}

export function checkPassword(
  { services, request, found: { share, passwordHash: hash } }: Visit,
  password: string,
): Promise<void> {
  return limitGuesses(
    services.db,
    { address: clientOf(request.headers), account: visitorOf(share) },
    async () => {
      if (hash !== null && !(await (await services.auth.$context).password.verify({ hash, password })))
        throw new Problem('unauthenticated', 'The password is wrong.');
    },
  );
}

export async function demandPassword(visit: Visit): Promise<void> {
  const {
    services,
    request: { headers },
    found,
  } = visit;
  if (found.passwordHash === null) return;
  const proof = new RegExp(`(?:^|; )${cookieName}=([\\w-]+)`).exec(headers.get('cookie') ?? '')?.[1];
  if (proof && services.keyring.same(proof, proofOf(services, found))) return;
  const basic = Buffer.from(
    /^Basic (\S+)$/i.exec(headers.get('authorization') ?? '')?.[1] ?? '',
    'base64',
  ).toString();
  const password = basic.slice(basic.indexOf(':') + 1);
  if (!password)
    throw new Problem(
      'unauthenticated',
      'This link needs a password. A script sends it by HTTP Basic, with any user name.',
    );
  await checkPassword(visit, password.slice(0, 256));
}

/** Storage's own words name hosts, buckets and keys. They go to the log of the share, and not to its recipient. */
function forOutsider(error: unknown, { note }: Visit): unknown {
  if (!isProblem(error) || !(error.storage ?? ['storage-failed', 'storage-denied'].includes(error.code)))
    return error;
  note({ detail: error.message });
  if (['not-found', 'gone', 'stale'].includes(error.code))
    return new Problem('not-found', 'This is not there any more.');
  if (error.code === 'range-not-satisfiable')
    return new Problem(error.code, 'The range lies outside the file.');
  return new Problem(
    'storage-failed',
    'The storage behind this link failed. Try again, or tell whoever sent you the link.',
    error.storage && { status: error.storage.status },
  );
}

interface Terms {
  kinds?: Share['kind'][];
  begun?: boolean;
  /** The work asks for the password itself, where its ticket does not stand for it. */
  ticketed?: boolean;
}

/** Lets a recipient in, and runs their request on the share's bucket. */
export async function visiting<Result>(
  visit: Visit,
  { kinds, begun, ticketed }: Terms,
  work: (bucket: Bucket) => Promise<Result>,
): Promise<Result> {
  const { share } = visit.found;
  demandOpen(share, begun);
  if (!ticketed) await demandPassword(visit);
  if (kinds && !kinds.includes(share.kind)) throw new Problem('forbidden', 'This link is not for that.');
  const connection = await visit.services.connections.get(share.connection).catch((error: unknown) => {
    throw isProblem(error, 'not-found') ? new Problem('gone', 'This link has been withdrawn.') : error;
  });
  try {
    return await work(await connection.bucket(share.bucket));
  } catch (error) {
    throw forOutsider(error, visit);
  }
}
