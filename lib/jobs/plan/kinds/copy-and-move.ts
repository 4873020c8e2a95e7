import pLimit from 'p-limit';
import { locksCopies, rootOf, selectionOf } from '@/lib/model/job-scope';
import { whyBadKey } from '@/lib/model/keys';
import { numberedKey } from '@/lib/model/objects/numbered-key';
import { Problem } from '@/lib/model/problem';
import type { RequestOf } from '@/lib/model/schemas/job';
import { isExcepted, selects } from '@/lib/model/selection';
import { whyArchived } from '@/lib/storage/object/archive-restore';
import { type CurrentObject, selectedObjects } from '@/lib/storage/read/current-objects';
import { currentStamp, currentStamps } from '@/lib/storage/read/current-stamps';
import { checkLock } from '@/lib/storage/transfer/upload-options';
import { isSameBucket } from '@/lib/storage/write/same-bucket';
import { inGroups } from '../in-groups';
import type { PlannedKind } from '../planner-types';
import { missingRow, type Planning, type PlanRow } from '../planning';
import { type CopyRequest, copyRow, mappingOf } from './copy-row';
import { whyComplianceIsFinal } from './locks';

/** Returns whether source and destination are the same bucket, and refuses a move or a copy onto itself. */
export async function checkDestination(
  request: CopyRequest,
  { source, target }: Planning['buckets'],
): Promise<boolean> {
  const { to, kind, onConflict } = request;
  if (request.keepEncryption && source.connection.id !== target.connection.id)
    throw new Problem(
      'invalid',
      'Copies can keep their encryption only within one connection. Leave out keepEncryption.',
    );
  if (!(await isSameBucket(source, target, to.key ?? `${to.prefix ?? ''}strata-check`))) return false;
  const { keys, folders } = selectionOf(request);
  const destination = mappingOf(request);
  const onto = [...keys, ...folders].some((path) => destination(path) === path);
  // Everything else in a folder can move into a subfolder that is left out.
  const isLeftOut = isExcepted({ except: { folders: request.except?.folders } });
  const into = folders.some(
    (folder) => destination(folder).startsWith(folder) && !isLeftOut(destination(folder)),
  );
  if (kind === 'move' && (onto || into)) {
    throw new Problem(
      'invalid',
      `${folders.length > 0 ? 'A folder' : 'An object'} cannot move ${onto ? 'onto' : 'into'} itself.`,
    );
  }
  if (onto && onConflict !== 'keep-both') {
    throw new Problem(
      'invalid',
      `The destination is the source. Choose another place${kind === 'restore' ? ', or restore in place' : ', or keep both'}.`,
    );
  }
  return true;
}

/** Turns source objects into rows, by what lies at each one's destination. */
export async function planCopies(
  request: CopyRequest,
  { buckets, add, note }: Planning,
): Promise<ReturnType<typeof inGroups<CurrentObject>>> {
  const { kind, onConflict = 'skip' } = request;
  const { source, target } = buckets;
  const oneBucket = await checkDestination(request, buckets);
  const destination = mappingOf(request);
  const isSource = selects(selectionOf(request));
  const root = rootOf(request);
  note(
    `Older versions are not included. Only ${kind === 'restore' ? 'the version of that time' : 'the current version'} of each object goes to the new place.`,
  );
  if (source.connection.id !== target.connection.id)
    note(
      'The data passes through Strata, and the copies use the destination’s default storage class and encryption.',
    );
  else if (!oneBucket)
    note(
      request.keepEncryption
        ? 'Each copy keeps the encryption of its source, even where the destination bucket has another default.'
        : `The copies take the default encryption of ${target.connection.id} / ${target.name}. If it has none, they are not encrypted.`,
    );

  const numbered = new Set<string>();
  const freeName = async (object: CurrentObject): Promise<string> => {
    for (let number = 2; ; number++) {
      const key = numberedKey(destination(object.key), number);
      // Another object of this job may be planned for the same destination key.
      const rival = root + key.slice((request.to.prefix ?? '').length);
      const contested =
        request.to.key === undefined && isSource(rival) && (await currentStamp(source, rival));
      if (whyBadKey(key) || (!numbered.has(key) && !contested && !(await currentStamp(target, key))))
        return (numbered.add(key), key);
    }
  };

  return inGroups<CurrentObject>(200, async (group) => {
    const taken = await currentStamps(
      target,
      group.map(({ key }) => destination(key)).filter((key) => !whyBadKey(key)),
    );
    const rows: PlanRow[] = [];
    const archived = await pLimit(16).map(group, (object) => whyArchived(source, object));
    for (const [index, object] of group.entries()) {
      const clash = taken.get(destination(object.key)) ?? null;
      const keepsBoth = clash && onConflict === 'keep-both' && !object.key.endsWith('/');
      const key = keepsBoth ? await freeName(object) : destination(object.key);
      const expects = keepsBoth ? null : clash;
      const found = { key, expects, oneBucket, isSelected: isSource(key) };
      rows.push(copyRow(request, object, found, archived[index]));
    }
    await add(rows);
  });
}

async function planCopyOrMove(request: RequestOf<'copy' | 'move'>, planning: Planning): Promise<void> {
  const copies = await planCopies(request, planning);
  for await (const object of selectedObjects(planning.buckets.source, selectionOf(request))) {
    await ('missing' in object ? planning.add([missingRow(object.key, request.kind)]) : copies.add(object));
  }
  await copies.finish();
}

export const copyKind: PlannedKind<RequestOf<'copy'>> = {
  needs: () => ['object:read'],
  check: async (request, buckets) => {
    await checkLock(buckets.target, { retention: request.retention, legalHold: locksCopies(request) });
    await checkDestination(request, buckets);
  },
  plan: planCopyOrMove,
  whyIrreversible: whyComplianceIsFinal,
};

export const moveKind: PlannedKind<RequestOf<'move'>> = {
  needs: () => ['object:delete'],
  check: async (request, buckets) => void (await checkDestination(request, buckets)),
  plan: planCopyOrMove,
};
