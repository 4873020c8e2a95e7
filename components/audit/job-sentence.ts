import { placeLabel } from '@/components/context/key-label';
import { count } from '@/lib/model/count';
import { nameOf, parentOf, visibleText } from '@/lib/model/keys';
import type { JobSteps } from '@/lib/model/schemas/audit';
import type { Detail } from './read-detail';

const isOneFile = ({ path, files, done, failed }: JobSteps): boolean =>
  path !== '' && (files === 1 || done + failed === 1) && !path.endsWith('/');

/** What a purge removed. Entries of release 0.1.0 do not give its scope. */
function purged(steps: JobSteps, files: string, text: string): string {
  const scope = /^Scope: (\w+)\./.exec(text)?.[1];
  if (scope === 'all' && steps.files === steps.done && !isOneFile(steps)) return files;
  const noun = scope === 'noncurrent' ? 'old version' : scope === 'markers' ? 'delete marker' : 'version';
  const versions = count(steps.done, noun);
  return steps.files === null ? versions : `${versions} of ${files}`;
}

function lockPhrase(text: string): string {
  if (text.startsWith('Legal hold placed')) return 'placed a legal hold on';
  if (text.startsWith('Legal hold lifted')) return 'lifted the legal hold on';
  return text.startsWith('Retention cleared') ? 'removed the retention of' : 'set retention on';
}

function phraseOf(steps: JobSteps, { jobKind, text }: Detail): string {
  const files = isOneFile(steps)
    ? visibleText(nameOf(steps.path))
    : steps.files === null
      ? count(steps.done, 'version')
      : count(steps.files, 'file');
  const restores = jobKind === 'restore' || jobKind === 'undo';
  const phrases: Record<string, string | undefined> = {
    'job.row.abort': `aborted ${count(steps.done, 'incomplete upload')}${isOneFile(steps) ? ` of ${files}` : ''}`,
    'job.row.copy':
      jobKind === 'move' ? `moved ${files} here` : `${restores ? 'restored' : 'copied'} ${files}`,
    'job.row.delete': jobKind === 'move' ? `moved ${files} away` : `deleted ${files}`,
    'job.row.edit': `edited the details of ${files}`,
    'job.row.lock': `${lockPhrase(text)} ${files}`,
    'job.row.purge': `permanently deleted ${purged(steps, files, text)}`,
    'job.row.retag': `edited the tags of ${files}`,
    'job.row.unmark': `undeleted ${files}`,
  };
  return phrases[steps.action] ?? `changed ${files}`;
}

const folderOf = (steps: JobSteps): string => (isOneFile(steps) ? parentOf(steps.path) : steps.path);

function moveSentence(from: JobSteps, to: JobSteps): string {
  const sameBucket = from.connection === to.connection && from.bucket === to.bucket;
  const target = (path: string): string =>
    sameBucket && path ? visibleText(path) : placeLabel({ ...to, prefix: path });
  if (!isOneFile(from)) return `Moved ${count(from.done, 'file')} to ${target(to.path)}`;
  const name = visibleText(nameOf(from.path));
  return sameBucket && folderOf(from) === folderOf(to)
    ? `Renamed ${name} to ${visibleText(nameOf(to.path))}`
    : `Moved ${name} to ${target(to.path)}`;
}

/** What a job's steps did, with the folder in which they did it. Undefined if none of them succeeded. */
export function jobSentence(
  all: JobSteps[],
  detail: Detail,
): { sentence: string; place: string } | undefined {
  const done = all.filter((steps) => steps.done > 0).toSorted((a, b) => b.done - a.done);
  const [first] = done;
  if (!first) return undefined;
  const [from, to] = ['job.row.delete', 'job.row.copy'].map((name) =>
    done.find(({ action }) => action === name),
  );
  if (detail.jobKind === 'move' && from && to)
    return { sentence: moveSentence(from, to), place: placeLabel({ ...from, prefix: folderOf(from) }) };

  const folders = new Set(done.map(folderOf));
  const prefix = folders.size === 1 ? folderOf(first) : '';
  const phrases = done.map((steps) => phraseOf(steps, detail)).join(' and ');
  const namesFolder = prefix !== '' && !done.some(isOneFile) && detail.jobKind !== 'move';
  const text = namesFolder
    ? `${phrases} ${detail.jobKind === 'copy' ? 'to' : 'in'} ${visibleText(prefix)}`
    : phrases;
  const places = new Set(done.map((steps) => placeLabel({ ...steps, prefix: namesFolder ? '' : prefix })));
  return {
    sentence:
      detail.jobKind === 'undo' ? `Undid a job: ${text}` : text.charAt(0).toUpperCase() + text.slice(1),
    place: [...places].join(', '),
  };
}
