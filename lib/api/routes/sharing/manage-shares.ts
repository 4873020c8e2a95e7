import { z } from 'zod';
import { describeFields } from '@/lib/api/frame/describe-fields';
import { bucketPath, route } from '@/lib/api/frame/route';
import { readAdminSettings } from '@/lib/auth/admin-settings';
import type { Caller } from '@/lib/auth/callers';
import { hasOwnId } from '@/lib/model/history/version-stamp';
import { Problem, refuseIf } from '@/lib/model/problem';
import { flagSchema, keySchema, pageOf, pageQuery, ruled } from '@/lib/model/schemas/common';
import { objectRefSchema } from '@/lib/model/schemas/object';
import {
  type NewShare,
  newShareSchema,
  type Share,
  type ShareChange,
  shareChangeSchema,
  shareSchema,
} from '@/lib/model/schemas/share';
import {
  selectionIn,
  whyAdminSettingsRefuse,
  whyBadShare,
  whyBadTimes,
  whyNoShare,
} from '@/lib/model/sharing/share-terms';
import { abortStaleReceivedFiles } from '@/lib/sharing/received-files';
import { checkOneShare, checkShares } from '@/lib/sharing/share-checks';
import {
  changeShare,
  createShare,
  listShares,
  revokeShares,
  type ShareRecord,
  visitorOf,
} from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';
import { storageClock } from '@/lib/storage/connection/storage-clock';
import { publicAddress } from '@/lib/storage/object/public-address';
import { listFolder } from '@/lib/storage/read/folder-listing';
import { readState } from '@/lib/storage/read/object-state';
import { owns, ownShare } from './owned-share';
import { endForbiddenTransfers } from './running-downloads';

function shown({ caller, baseUrl }: { caller: Caller; baseUrl: string }, record: ShareRecord): Share {
  const { share, token } = record;
  return owns(caller, record)
    ? { ...share, url: `${baseUrl}/s/${token}` }
    : { ...share, selection: share.selection && {} };
}

const told = ({ password, ...terms }: ShareChange): string =>
  describeFields({ ...terms, password: password && 'set' });

/** Reads the object to be shared, so that a link is never created for something that does not exist. */
async function pinOf(
  bucket: Bucket,
  { key, prefix = '', versionId, followLatest, at }: NewShare,
): Promise<{ version_id: string | null; etag: string | null }> {
  if (key === undefined) {
    const storageTime = at && (await storageClock(bucket)).toStorage(at);
    await listFolder(bucket, { prefix, at: storageTime, deleted: false, limit: 1 });
    return { version_id: null, etag: null };
  }
  const state = await readState(bucket, { key, versionId });
  if (state.needsCustomerKey)
    throw new Problem('conflict', 'This object is encrypted with a customer key, which a link cannot carry.');
  const pinned = versionId ?? (!followLatest && hasOwnId(state) ? state.versionId : null);
  return { version_id: pinned, etag: pinned === 'null' ? state.etag : null };
}

export const shareRoutes = [
  route(
    {
      method: 'post',
      path: '/shares',
      summary:
        'Share a file, a folder or a selection inside a folder, or ask for files. It needs the right to share there',
      needs: 'sign-in',
      on: ['body.key', 'body.prefix'],
      action: 'share.create',
      body: ruled(whyBadShare, newShareSchema),
      reply: shareSchema.required({ url: true }),
      creates: true,
      manyKeys: true,
    },
    async ({ services, caller, baseUrl, body, audit }) => {
      const { connection, bucket, key, prefix, upload, at } = body;
      const kind = key !== undefined ? 'file' : upload ? 'request' : 'folder';
      const selection = selectionIn(body);
      const subject = { kind, connection, bucket, path: key ?? prefix ?? '', selection } as const;
      audit.add({ connection, bucket, detail: told(body) });
      refuseIf('forbidden', whyNoShare(caller.access, subject));
      refuseIf('invalid', whyBadTimes(body, new Date()));
      refuseIf(
        'forbidden',
        whyAdminSettingsRefuse(
          await readAdminSettings(services.db),
          { ...body, hasPassword: Boolean(body.password) },
          new Date(),
        ),
      );
      const pin = await pinOf(await services.connections.bucket(body), body);
      const record = await createShare(
        services,
        caller,
        {
          ...subject,
          ...pin,
          selection: selection && JSON.stringify(selection),
          as_of: at ? new Date(at).toISOString() : null,
        },
        body,
      );
      // The first check of a folder records its versions.
      const { share, token } = at ? await checkOneShare(services, record) : record;
      audit.add({ detail: `${visitorOf(share)}: ${told(body)}` });
      return { ...share, url: `${baseUrl}/s/${token}` };
    },
  ),
  route(
    {
      method: 'get',
      path: '/shares',
      summary: 'Your shares, or for an admin everyone’s, newest first',
      needs: 'sign-in',
      action: 'share.list',
      query: z.object({ live: flagSchema.describe('Only those that work now, or will.'), ...pageQuery }),
      reply: pageOf(shareSchema),
    },
    async (call) => {
      const { access, id } = call.caller;
      const { entries, cursor } = await listShares(call.services, {
        ...call.query,
        ownerId: access.admin ? undefined : id,
      });
      return {
        entries: (await checkShares(call.services, entries)).map((record) => shown(call, record)),
        cursor,
      };
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/shares`,
      summary: 'The live shares through which an object can be read, whoever made them',
      needs: 'object:share',
      on: 'query.key',
      action: 'share.list-for-object',
      query: z.object({ key: keySchema, ...pageQuery }),
      reply: pageOf(shareSchema),
    },
    async (call) => {
      const { key, ...page } = call.query;
      const { entries, cursor } = await listShares(call.services, {
        ...page,
        live: true,
        covering: { ...call.params, key },
      });
      return {
        entries: (await checkShares(call.services, entries)).map((record) => shown(call, record)),
        cursor,
      };
    },
  ),
  route(
    {
      ...ownShare,
      method: 'get',
      path: '/shares/{id}',
      summary: 'A share, with its use so far',
      action: 'share.read',
      reply: shareSchema,
    },
    async (call) => shown(call, await checkOneShare(call.services, call.found)),
  ),
  route(
    {
      ...ownShare,
      method: 'patch',
      path: '/shares/{id}',
      summary: 'Change a share’s terms. Its address stays',
      action: 'share.change',
      body: shareChangeSchema,
      reply: shareSchema,
    },
    async (call) => {
      const {
        services,
        body,
        found: { share },
      } = call;
      call.audit.add({ detail: `${visitorOf(share)}: ${told(body)}` });
      if (share.state === 'revoked')
        throw new Problem('conflict', 'This share is revoked, and cannot be used again. Create a new share.');
      if (share.kind === 'request' ? body.maxDownloads : body.upload)
        throw new Problem(
          'invalid',
          '`upload` is for an upload request, and `maxDownloads` for any other share.',
        );
      refuseIf('invalid', whyBadTimes({ ...share, ...body }, new Date()));
      const hasPassword = body.password === undefined ? share.hasPassword : body.password !== null;
      refuseIf(
        'forbidden',
        whyAdminSettingsRefuse(
          await readAdminSettings(services.db),
          { expiresAt: body.expiresAt, hasPassword },
          new Date(),
        ),
      );
      const changed = await changeShare(services, share.id, body);
      await endForbiddenTransfers(services, share.id);
      return shown(call, changed);
    },
  ),
  route(
    {
      ...ownShare,
      method: 'delete',
      path: '/shares/{id}',
      summary: 'Revoke a share. Its log stays',
      action: 'share.revoke',
    },
    async ({ services, found: { share } }) => {
      await revokeShares(services, { id: share.id });
      await endForbiddenTransfers(services, share.id);
      if (share.kind === 'request') await abortStaleReceivedFiles(services, share.id);
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/public-address`,
      summary: 'The URL of an object, if storage lets anyone read it without credentials',
      needs: 'object:share',
      on: 'query.key',
      action: 'object.check-public',
      query: objectRefSchema,
      reply: z.object({ url: z.string().nullable() }),
    },
    async ({ bucket, query }) => ({ url: await publicAddress(bucket, query) }),
  ),
];
