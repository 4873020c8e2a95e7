import { nameOf } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import { callWithRetries } from '../retry';
import { savedBatches, settle } from './saved-batches';
import { forgetUpload, type SavedUpload, savedUploads } from './saved-uploads';
import type { Upload } from '../upload';
import type { UploadList } from '../upload-list';
import { routesFor } from '../upload-routes';

const answerMs = 400;

/** What a tab announces to keep an upload for itself: its multipart upload and its batch. */
const idsOf = ({ session, origin }: Upload): string[] =>
  [session?.id, origin?.batch.id].filter((id) => id !== undefined);

/**
 * Offers to resume uploads that earlier page loads left unfinished. Tabs announce their uploads, so that only one
 * tab runs each.
 */
export class InterruptedUploads {
  private readonly tabs = new BroadcastChannel('strata-uploads');
  private readonly claimedIds = new Set<string>();

  constructor(private readonly list: UploadList) {
    this.tabs.onmessage = ({ data }: MessageEvent<'ask' | string[]>) => {
      if (data === 'ask')
        return this.claim(
          list.inState('sending', 'finishing', 'paused', 'waiting', 'checking', 'asking', 'failed'),
        );
      for (const id of data) this.claimedIds.add(id);
      for (const upload of list.inState('interrupted', 'unsent'))
        if (idsOf(upload).some((id) => data.includes(id))) list.remove(upload);
    };
  }

  claim(uploads: Upload[]): void {
    const ids = [...new Set(uploads.flatMap(idsOf))];
    for (const id of ids) this.claimedIds.add(id);
    this.tabs.postMessage(ids);
  }

  async offer(userId: string, newId: () => number): Promise<void> {
    const [saved, batches] = await Promise.all([savedUploads(userId), savedBatches(userId)]);
    if (saved.length + batches.length === 0) return;
    this.tabs.postMessage('ask');
    await new Promise((resume) => setTimeout(resume, answerMs));
    const inParts = new Set<string>();
    for (const { inBatch, ...one } of saved) {
      const batch = batches.find(({ id }) => id === inBatch?.id);
      const origin = batch && inBatch && { batch, position: inBatch.position };
      const share = this.claimedIds.has(one.session.id) ? 'gone' : await this.storedFraction(one);
      if (share === 'complete' && origin) settle(origin.batch, origin.position);
      if (typeof share !== 'number' || this.claimedIds.has(one.session.id)) continue;
      const session = { ...one.session, md5s: new Map<number, string>() };
      const sent = share * one.size;
      this.list.add({ ...one, id: newId(), origin, session, state: 'interrupted', sent, restored: true });
      inParts.add(`${inBatch?.id} ${inBatch?.position}`);
    }
    for (const batch of batches.filter(({ id }) => !this.claimedIds.has(id))) {
      const { group, paths, sizes, settled } = batch;
      for (const [position, path] of paths.entries()) {
        if (settled.has(position) || inParts.has(`${batch.id} ${position}`)) continue;
        const file = { key: group.prefix + path, name: nameOf(path), size: sizes[position] ?? 0 };
        this.list.add({ ...file, id: newId(), group, origin: { batch, position }, state: 'unsent', sent: 0 });
      }
    }
  }

  /** The fraction of the file that storage already has, or why nothing is left to resume. */
  private async storedFraction({
    session: { id },
    group,
  }: SavedUpload): Promise<number | 'complete' | 'gone'> {
    const stored = await callWithRetries((signal) => routesFor(group).read(id, signal)).catch(
      (error: unknown) => (isProblem(error, 'not-found', 'gone') ? undefined : null),
    );
    if (stored === null) return 0;
    if (stored && !stored.complete)
      return stored.parts.reduce((sum, { size }) => sum + size, 0) / stored.size;
    await forgetUpload(id);
    return stored ? 'complete' : 'gone';
  }
}
