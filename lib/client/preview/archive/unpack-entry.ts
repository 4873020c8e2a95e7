import { MiB } from '@/lib/model/objects/parts';
import { concat } from '../../bytes';
import { FormatError } from '../../format-error';
import { StreamCursor } from '../stream-cursor';
import type { ArchiveEntry } from './listing';

/** The browser holds the whole entry before it saves it. */
const maxEntryBytes = 1024 * MiB;
/** A browser can move a blob to disk, so the content leaves the page's memory in parts of this size. */
const partBytes = 8 * MiB;

export function whyNoDownload({ size = 0, whyUnreadable }: ArchiveEntry): string | undefined {
  return (
    whyUnreadable ??
    (size > maxEntryBytes ? 'This entry is over 1 GiB. Download the whole file to open it.' : undefined)
  );
}

/** Returns the content only if all of it was read and checked, so that a damaged entry is never saved. */
export async function unpackEntry(
  { name, size = 0, open }: ArchiveEntry,
  onProgress?: (bytes: number) => void,
  signal?: AbortSignal,
): Promise<Blob> {
  if (!open) throw new FormatError(`“${name}” is not a file.`);
  const content = new StreamCursor(await open(signal));
  const parts: Blob[] = [];
  try {
    for (let hasMore = true; hasMore && content.position <= size;) {
      const pieces: Uint8Array[] = [];
      hasMore = await content.advance(partBytes, (piece) => {
        signal?.throwIfAborted();
        pieces.push(piece);
      });
      parts.push(new Blob([concat(pieces)]));
      onProgress?.(content.position);
    }
  } finally {
    await content.cancel().catch(() => undefined);
  }
  if (content.position !== size)
    throw new FormatError(`“${name}” is damaged: it does not have its stated size.`);
  // With this type, the browser never renders the content.
  return new Blob(parts, { type: 'application/octet-stream' });
}
