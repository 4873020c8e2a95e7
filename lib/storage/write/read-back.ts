import { isDeepStrictEqual } from 'node:util';
import { isProblem } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import type { Attributes } from '../object/attributes';
import { putAcl } from '../object/object-acl';
import { ensureLock } from '../object/protection';
import { type ObjectState, putTags, readState } from '../read/object-state';
import type { Written } from './write';

export type Expected = Partial<Attributes>;

/** Servers rewrite the other headers in ways that do not change their meaning. */
const comparedHeaders = { contentType: 'Content-Type', cacheControl: 'Cache-Control' };

function whatWasDropped(
  { head, headers: kept, needsCustomerKey }: ObjectState,
  { placement = {}, metadata = {}, headers = {} }: Expected,
): string[] {
  // Without its key, storage shows nothing of such an object.
  if (needsCustomerKey) return [];
  const storageClass = head.StorageClass ?? 'STANDARD';
  const lost = Object.keys(metadata).filter((name) => head.Metadata?.[name] === undefined);
  const changed = Object.entries(comparedHeaders).flatMap(([field, name]) => {
    const [wanted, found] = [headers, kept].map((of) =>
      of[field as keyof typeof comparedHeaders]?.replaceAll(' ', '').toLowerCase(),
    );
    return wanted && wanted !== found ? [name] : [];
  });
  return [
    ...(changed.length > 0 ? [`Storage did not keep the header ${changed.join(', ')}.`] : []),
    ...((placement.StorageClass ?? storageClass) === storageClass
      ? []
      : [`Storage keeps it as ${storageClass}, not ${placement.StorageClass}.`]),
    ...(placement.ServerSideEncryption && !head.ServerSideEncryption
      ? ['Storage does not confirm that it is encrypted.']
      : []),
    ...(lost.length > 0 ? [`Storage dropped or renamed the metadata ${lost.join(', ')}.`] : []),
  ];
}

/**
 * Reads a new version back for its revision. Some servers accept a field and drop it: tags and locks are then set
 * again, and the rest is reported. The write itself has succeeded, so nothing here may make it look failed.
 */
export async function readBack(
  bucket: Bucket,
  key: string,
  written: Written,
  expected: Expected = {},
): Promise<WriteResult> {
  const ref = { key, versionId: written.versionId === 'null' ? undefined : written.versionId };
  const warnings = written.warning ? [written.warning] : [];
  const attempt = async <T>(what: string, step: () => Promise<T>): Promise<T | undefined> => {
    try {
      return await step();
    } catch (error) {
      if (!isProblem(error)) throw error;
      warnings.push(`The object was written, but ${what}. ${error.message}`);
      return undefined;
    }
  };

  const first = await attempt('could not be read back to check it', () => readState(bucket, ref));
  let state = first;
  const { tags, lock, acl } = expected;
  if (first && tags && !isDeepStrictEqual(first.tags.value ?? {}, tags)) {
    const retagged = await attempt('its tags could not be set', async () => {
      await putTags(bucket, first, tags);
      return readState(bucket, ref);
    });
    state = retagged ?? first;
  }
  if (first && acl)
    await attempt('its ACL could not be kept, so it is now private', () => putAcl(bucket, first, acl));
  if (first && lock) await attempt('it is not protected as you asked', () => ensureLock(bucket, first, lock));
  if (first) warnings.push(...whatWasDropped(first, expected));
  // No object has the revision "unknown".
  return {
    revision: state?.revision ?? 'unknown',
    versionId: state?.versionId ?? written.versionId ?? null,
    warning: warnings.join(' ') || undefined,
  };
}
