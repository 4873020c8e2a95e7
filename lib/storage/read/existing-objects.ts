import pLimit from 'p-limit';
import type { Bucket } from '../connection/connection';
import { originalEtags } from './known-contents';
import { listedHistories } from './listings/listed-histories';
import { findState, type ObjectState } from './object-state';
import { hasOpaqueEtag } from './same-content';
import { storedChecksums } from './stored-checksums';

/** With what can show that a file has the same bytes, where the ETag cannot. */
type Existing = ObjectState & { plainEtag?: string; sha256?: string };

/** The current state of those among the keys that exist. The absent ones are mostly ruled out by listing. */
export async function existingAmong(bucket: Bucket, keys: string[]): Promise<Existing[]> {
  const histories = await listedHistories(bucket, keys);
  const candidates = keys.filter((key) => !histories.has(key) || histories.get(key)?.[0]?.kind === 'version');
  const states = await pLimit(16).map(candidates, (key) => findState(bucket, { key }));
  const found = states.filter((state) => state !== undefined);
  const originals = await originalEtags(
    bucket,
    found.map(({ etag }) => etag),
  );
  return pLimit(16).map(found, async (state) => {
    const plainEtag = originals.get(state.etag);
    const needsChecksum = !plainEtag && !state.needsCustomerKey && hasOpaqueEtag(bucket, state);
    const checksums = needsChecksum ? await storedChecksums(bucket, state) : undefined;
    return { ...state, plainEtag, sha256: checksums?.value?.SHA256 };
  });
}
