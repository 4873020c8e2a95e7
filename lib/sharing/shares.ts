import type { Selectable, Updateable } from 'kysely';
import { z } from 'zod';
import { readAdminSettings } from '@/lib/auth/admin-settings';
import { type Caller, callerById } from '@/lib/auth/callers';
import { hashOfSecret, randomSecret } from '@/lib/auth/random-secret';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { timeId } from '@/lib/db/time-id';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import { foldersAbove } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import type { Share, ShareChange, ShareSelection, UploadLimits } from '@/lib/model/schemas/share';
import { sharesKey } from '@/lib/model/sharing/share-selection';
import { shareState, whyNoShare } from '@/lib/model/sharing/share-terms';
import type { AuthServices, Services } from '@/lib/services';

type Row = Selectable<Schema['shares']>;

export interface ShareRecord {
  share: Share;
  token: string;
  /** The user or token that created the share, and the user who owns that token. */
  owners: string[];
  /** What visitors are told about who made it. */
  ownerName: string | null;
  etag: string | null;
  passwordHash: string | null;
  /** Storage is not asked for its versions again before this time. */
  nextCheckAt: number;
}

/** The name of its visitors in the audit log, and the owner of their uploads. */
export const visitorOf = ({ id }: { id: string }): string => `share ${id}`;

export const isVisitor = (name: string): boolean => name.startsWith(visitorOf({ id: '' }));

/** The latest result for each share whose versions have been looked for. */
export async function readShareChecks(
  db: Database,
  ids: string[],
): Promise<Map<string, Schema['share_checks']>> {
  if (ids.length === 0) return new Map();
  const rows = await db.selectFrom('share_checks').selectAll().where('share_id', 'in', ids).execute();
  return new Map(rows.map((row) => [row.share_id, row]));
}

async function recordsOf(services: AuthServices, rows: Row[]): Promise<ShareRecord[]> {
  const { sharing } = await readAdminSettings(services.db);
  const owners = new Map<string, Caller | undefined>();
  for (const id of new Set(rows.map((row) => row.owner_id))) owners.set(id, await callerById(services, id));
  const checks = await readShareChecks(
    services.db,
    rows.filter((row) => row.version_id ?? row.as_of).map(({ id }) => id),
  );
  return rows.map((row) => {
    const { id, kind, owner, connection, bucket, path, note, downloads, files, bytes } = row;
    const share = {
      id,
      kind,
      owner,
      connection,
      bucket,
      path,
      note,
      downloads,
      selection: row.selection ? (JSON.parse(row.selection) as ShareSelection) : null,
      versionId: row.version_id,
      at: row.as_of,
      expiresAt: row.expires_at,
      notBefore: row.not_before,
      hasPassword: row.password_hash !== null,
      maxDownloads: row.max_downloads,
      upload: row.upload ? (JSON.parse(row.upload) as UploadLimits) : null,
      received: { files, bytes },
      missingFiles: checks.get(id)?.missing_files ?? 0,
      createdAt: row.created_at,
    };
    const { access, name, kind: ownerKind } = owners.get(row.owner_id) ?? {};
    const backed = sharing && access !== undefined && !whyNoShare(access, share);
    return {
      share: {
        ...share,
        state: shareState({ ...share, revoked: row.revoked_at !== null }, backed, new Date()),
      },
      token: services.keyring.unseal<string>('share token', row.token) ?? '',
      owners: [row.owner_id, row.user_id],
      ownerName: (ownerKind !== 'provisioning' && name) || null,
      etag: row.etag,
      passwordHash: row.password_hash,
      nextCheckAt: checks.get(id)?.next_check_at ?? 0,
    };
  });
}

export async function readShare(
  services: AuthServices,
  by: { id: string } | { token: string },
): Promise<ShareRecord> {
  const rows = await services.db
    .selectFrom('shares')
    .selectAll()
    .where((row) => row.and('id' in by ? { id: by.id } : { token_hash: hashOfSecret(by.token) }))
    .execute();
  const [record] = await recordsOf(services, rows);
  if (!record) throw new Problem('not-found', 'There is no such link. Check that all of it was copied.');
  return record;
}

async function columnsOf(services: AuthServices, terms: ShareChange): Promise<Updateable<Schema['shares']>> {
  const { expiresAt, notBefore, password, maxDownloads, note, upload } = terms;
  return {
    expires_at: expiresAt && new Date(expiresAt).toISOString(),
    not_before: notBefore && new Date(notBefore).toISOString(),
    password_hash: password && (await (await services.auth.$context).password.hash(password)),
    max_downloads: maxDownloads,
    note,
    upload: upload && JSON.stringify(upload),
  };
}

type Subject = Pick<
  Row,
  'kind' | 'connection' | 'bucket' | 'path' | 'selection' | 'version_id' | 'etag' | 'as_of'
>;

export async function createShare(
  services: AuthServices,
  owner: Caller,
  subject: Subject,
  terms: ShareChange & { expiresAt: string },
): Promise<ShareRecord> {
  const { db, keyring } = services;
  const id = timeId();
  const { secret, hash } = randomSecret('s');
  const token = await db
    .selectFrom('tokens')
    .select('owner_id')
    .where('id', '=', owner.id)
    .executeTakeFirst();
  await db
    .insertInto('shares')
    .values({
      ...(await columnsOf(services, terms)),
      ...subject,
      id,
      token_hash: hash,
      token: keyring.seal('share token', secret),
      owner_id: owner.id,
      user_id: token?.owner_id ?? owner.id,
      owner: owner.actor,
      expires_at: new Date(terms.expiresAt).toISOString(),
      created_at: new Date().toISOString(),
    })
    .execute();
  return readShare(services, { id });
}

export async function changeShare(
  services: AuthServices,
  id: string,
  terms: ShareChange,
): Promise<ShareRecord> {
  await services.db
    .updateTable('shares')
    .set({ ...(await columnsOf(services, terms)), id })
    .where('id', '=', id)
    .execute();
  return readShare(services, { id });
}

/**
 * Revokes one share, or all shares of a removed connection or bucket, so that none can open a later one of the same
 * name.
 */
export async function revokeShares(
  { db }: Pick<Services, 'db'>,
  which: { id: string } | { connection: string; bucket?: string },
): Promise<void> {
  await db
    .updateTable('shares')
    .set({ revoked_at: new Date().toISOString() })
    .where((row) => row.and({ ...which, revoked_at: null }))
    .execute();
}

interface ShareFilters {
  ownerId?: string;
  /** Only those that work now, or will. */
  live?: boolean;
  /** Only those through which this object can be read. */
  covering?: { connection: string; bucket: string; key: string };
}

/** Newest first. */
export async function listShares(
  services: AuthServices,
  { ownerId, live, covering, cursor, limit }: ShareFilters & PageRequest,
): Promise<Page<ShareRecord>> {
  let query = services.db
    .selectFrom('shares')
    .selectAll()
    .orderBy('id', 'desc')
    .limit(limit + 1);
  const before = decodeCursor(cursor, z.string().regex(/^\w+$/));
  if (before) query = query.where('id', '<', before);
  if (ownerId) query = query.where((row) => row('owner_id', '=', ownerId).or('user_id', '=', ownerId));
  if (live) query = query.where('revoked_at', 'is', null).where('expires_at', '>', new Date().toISOString());
  if (covering) {
    const { key, ...bucket } = covering;
    const folders = foldersAbove(key);
    query = query
      .where((row) => row.and(bucket))
      .where((row) =>
        row.or([row.and({ kind: 'file', path: key }), row('kind', '=', 'folder').and('path', 'in', folders)]),
      );
  }
  const page = cutPage(await query.execute(), limit, ({ id }) => id);
  const records = await recordsOf(services, page.entries);
  return {
    ...page,
    entries: records
      .filter(({ share }) => !live || share.state === 'open' || share.state === 'early')
      .filter(({ share }) => !covering || !share.selection || sharesKey(share)(covering.key)),
  };
}
