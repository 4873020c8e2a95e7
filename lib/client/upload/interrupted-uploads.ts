import { isProblem } from '@/lib/model/problem';
import { persistCall } from './retry';
import { forgetUpload, type SavedUpload, savedUploads } from './saved-uploads';
import type { Upload } from './upload';
import type { UploadList } from './upload-list';
import { routesFor } from './upload-routes';

const answerMs = 400;

/** Offers what earlier pages left unfinished. Tabs tell each other what they hold, so that only one runs each. */
export class InterruptedUploads {
  private readonly tabs = new BroadcastChannel('strata-uploads');
  private readonly elsewhere = new Set<string>();

  constructor(private readonly list: UploadList) {
    this.tabs.onmessage = ({ data }: MessageEvent<'ask' | string[]>) => {
      if (data === 'ask')
        return this.claim(
          list.inState('sending', 'finishing', 'paused', 'waiting', 'checking', 'asking', 'failed'),
        );
      for (const id of data) this.elsewhere.add(id);
      for (const upload of list.inState('interrupted'))
        if (upload.session && data.includes(upload.session.id)) list.remove(upload);
    };
  }

  claim(uploads: Upload[]): void {
    const ids = uploads.flatMap(({ session }) => (session ? [session.id] : []));
    for (const id of ids) this.elsewhere.add(id);
    this.tabs.postMessage(ids);
  }

  async offer(userId: string, newId: () => number): Promise<void> {
    const saved = await savedUploads(userId);
    if (saved.length === 0) return;
    this.tabs.postMessage('ask');
    await new Promise((resume) => setTimeout(resume, answerMs));
    for (const one of saved) {
      const share = await this.shareHeld(one);
      if (share === undefined || this.elsewhere.has(one.session.id)) continue;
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

  /** Undefined where nothing is left to resume. */
  private async shareHeld({ session: { id }, group }: SavedUpload): Promise<number | undefined> {
    if (this.elsewhere.has(id)) return undefined;
    try {
      const held = await persistCall((signal) => routesFor(group).read(id, signal));
      if (!held.complete) return held.parts.reduce((sum, { size }) => sum + size, 0) / held.size;
    } catch (error) {
      if (!isProblem(error, 'not-found', 'gone')) return 0;
    }
    await forgetUpload(id);
    return undefined;
  }
}
