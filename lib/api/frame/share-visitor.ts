import { generateCookie } from 'hono/cookie';
import { parse as parseCookies } from 'hono/utils/cookie';
import { clientOf, limitGuesses, networkOf } from '@/lib/auth/rate-limits';
import { exactUtc } from '@/lib/model/objects/lock';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Share } from '@/lib/model/schemas/share';
import type { Services } from '@/lib/services';
import { type DownloadPass, findPass, lapsed, usedUp } from '@/lib/sharing/download-passes';
import { type ShareRecord, visitorOf } from '@/lib/sharing/shares';
import type { Connection } from '@/lib/storage/connection/connection';
import { redirect } from './content-reply';
import { textField } from './exchange';
import type { AnyCall, ShareAuth } from './route';

export type Visit = Pick<AnyCall, 'services' | 'request' | 'baseUrl' | 'audit'> & { found: ShareRecord };

/** A request that `continues` what began earlier may finish although the link has been used up since. */
export function requireOpen({ kind, state, notBefore }: Share, continues = false): void {
  if (state === 'early')
    throw new Problem('forbidden', `This link is not open yet. It opens at ${exactUtc(notBefore ?? '')}.`);
  if (state === 'expired') throw new Problem('gone', 'This link has expired.');
  if (state === 'revoked' || state === 'stopped') throw new Problem('gone', 'This link has been revoked.');
  if (state !== 'used-up' || continues) return;
  throw kind === 'request'
    ? new Problem(
        'gone',
        'This link has received all the files that it asked for. To send more, ask for a new link.',
      )
    : usedUp();
}

const cookieName = 'strata-share';

/** The proof becomes invalid when the share's password changes. */
const proofOf = ({ keyring }: Pick<Services, 'keyring'>, { share, passwordHash }: ShareRecord): string =>
  keyring.sign('share password', `${share.id} ${passwordHash}`);

/** A cookie that the browser sends to this share's routes only. */
export function shareCookie({ found, baseUrl }: Visit, name: string, value: string): string {
  const { pathname, protocol } = new URL(`${baseUrl}/api/v1/s/${found.token}`);
  const attributes = {
    path: pathname,
    httpOnly: true,
    sameSite: 'Lax',
    secure: protocol === 'https:',
  } as const;
  return generateCookie(name, value, attributes);
}

export const passwordCookie = (visit: Visit): string =>
  shareCookie(visit, cookieName, proofOf(visit.services, visit.found));

function checkPassword(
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

async function requirePassword(visit: Visit): Promise<void> {
  const {
    services,
    request: { headers },
    found,
  } = visit;
  if (found.passwordHash === null) return;
  const proof = parseCookies(headers.get('cookie') ?? '', cookieName)[cookieName];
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

/** A pass stands for the password only in the network that it was issued to. */
async function requirePass(visit: Visit, id: string): Promise<DownloadPass> {
  const pass = await findPass(visit.services.db, visit.found, { id });
  if (!pass) throw lapsed();
  if (networkOf(clientOf(visit.request.headers)) !== networkOf(pass.address)) await requirePassword(visit);
  return pass;
}

/** The user agents of chat apps, mail filters and search engines. */
const previewers =
  /bot[/ ;-]|bot$|crawler|spider|preview|facebookexternalhit|^whatsapp|embedly|iframely|synapse|mastodon/i;

const isLinkPreview = ({ headers }: Request): boolean =>
  headers.get('sec-fetch-site') !== 'same-origin' && previewers.test(headers.get('user-agent') ?? '');

/** Checks a share's state, password and kind. Returns its connection, or the reply for a chat app's link preview. */
export async function admitVisitor(
  visit: Visit,
  terms: ShareAuth,
  { query, body }: { query: unknown; body: unknown },
): Promise<Response | { connection: Connection; pass?: DownloadPass }> {
  const { services, request, baseUrl, found, audit } = visit;
  if (terms.redirectsLinkPreviews && isLinkPreview(request)) {
    audit.add({ detail: 'A link preview, sent to the page.' });
    return redirect(`${baseUrl}/s/${found.token}`);
  }
  requireOpen(found.share, terms.continues?.(request));
  let pass: DownloadPass | undefined;
  if (terms.password === 'by-download-pass') pass = await requirePass(visit, textField('pass', query) ?? '');
  else if (terms.password === 'in-body') await checkPassword(visit, textField('password', body) ?? '');
  else await requirePassword(visit);
  if (!terms.kinds.includes(found.share.kind)) throw new Problem('forbidden', 'This link is not for that.');

  const connection = await services.connections.get(found.share.connection).catch((error: unknown) => {
    throw isProblem(error, 'not-found') ? new Problem('gone', 'This link has been revoked.') : error;
  });
  return { connection, pass };
}
