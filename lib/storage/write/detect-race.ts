import type { History } from '@/lib/model/history/history';
import { isProblem } from '@/lib/model/problem';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import type { Write, Written } from './write';

/** How far down the history to look for the new entry. */
const lookDown = 1000;

/** On AWS, an upload in parts takes its place in the history from the time when it began. */
function completedUnderneath({ kind, versionId }: HistoryEntry): string {
  const what = kind === 'marker' ? 'deleted' : 'wrote';
  return `The upload is stored, but it is not the current version. Someone ${what} this object after the upload began (version ${versionId}). To make your upload current, restore it from the history.`;
}

async function inspect(
  history: History,
  write: Write,
  before: { versionId: string | null } | undefined,
  made?: string,
): Promise<Written> {
  const isOurs = (entry: HistoryEntry): boolean => {
    if (made) return entry.versionId === made;
    return write.makes ? entry.kind === 'version' && write.makes(entry) : entry.kind === 'marker';
  };
  const replaced = before && (before.versionId ?? 'null');
  let ours: HistoryEntry | undefined;
  let above: HistoryEntry | undefined;
  let seen = 0;
  const isUpload = write.operation === 'complete';
  for await (const entry of history) {
    if (ours) {
      const expected = before ? entry.versionId === replaced : entry.kind === 'marker';
      // A null version takes the place of the one before it, so what lies below proves nothing.
      const inPlace = ours.versionId === 'null' && replaced === 'null';
      if (expected || inPlace || write.condition.expect === 'anything') break;
      const what = entry.kind === 'marker' ? 'deleted' : 'wrote';
      return {
        versionId: ours.versionId,
        entry: ours,
        warning: `Someone outside Strata ${what} this object just before your change (version ${entry.versionId}). Your version is the current one, and both are in the history.`,
      };
    }
    if (isOurs(entry)) {
      ours = entry;
      if (above && isUpload)
        return { versionId: entry.versionId, entry, warning: completedUnderneath(above) };
    } else if ((entry.versionId === replaced && !(isUpload && made)) || ++seen > lookDown) break;
    above ??= entry;
  }
  return { versionId: ours?.versionId ?? made, entry: ours };
}

/** Finds a write's entry in the history, and checks that it lies directly on the state that was expected. */
export async function detectRace(
  history: History,
  write: Write,
  before: { versionId: string | null } | undefined,
  made?: string,
): Promise<Written> {
  try {
    return await inspect(history, write, before, made);
  } catch (error) {
    if (!isProblem(error)) throw error;
    if (error.code === 'unsupported') return { versionId: made };
    return {
      versionId: made,
      warning: `The change was made, but the history could not be checked. ${error.message}`,
    };
  }
}
