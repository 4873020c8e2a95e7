import { isProblem } from '@/lib/model/problem';
import { callWithRetries } from './retry';
import { forgetUpload, type SavedUpload, savedUploads } from './saved-uploads';
import type { Upload } from './upload';
import type { UploadList } from './upload-list';
import { routesFor } from './upload-routes';

const answerMs = 400;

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
      for (const upload of list.inState('interrupted'))
        if (upload.session && data.includes(upload.session.id)) list.remove(upload);
    };
  }

  claim(uploads: Upload[]): void {
    const ids = uploads.flatMap(({ session }) => (session ? [session.id] : []));
    for (const id of ids) this.claimedIds.add(id);
    this.tabs.postMessage(ids);
  }

  async offer(userId: string, newId: () => number): Promise<void> {
    const saved = await savedUploads(userId);
    if (saved.length === 0) return;
    this.tabs.postMessage('ask');
    await new Promise((resume) => setTimeout(resume, answerMs));
    for (const one of saved) {
      const share = await this.storedFraction(one);
      if (share === undefined || this.claimedIds.has(one.session.id)) continue;
      const session = { ...one.session, md5s: new Map<number, string>() };
      this.list.add({
        ...one,
        id: newId(),
        session,
        state: 'interrupted',
        sent: share * one.size,
        restored: true,
      });
    }
  }

  /** The fraction of the file that storage already has. Undefined if nothing is left to resume. */
  private async storedFraction({ session: { id }, group }: SavedUpload): Promise<number | undefined> {
    if (this.claimedIds.has(id)) return undefined;
    try {
      const stored = await callWithRetries((signal) => routesFor(group).read(id, signal));
      if (!stored.complete) return stored.parts.reduce((sum, { size }) => sum + size, 0) / stored.size;
    } catch (error) {
      if (!isProblem(error, 'not-found', 'gone')) return 0;
    }
    await forgetUpload(id);
    return undefined;
  }
}
