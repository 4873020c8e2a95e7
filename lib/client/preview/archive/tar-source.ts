import { MiB } from '@/lib/model/objects/parts';
import type { Content } from '../open-content';
import { StreamCursor } from '../stream-cursor';

export type TarFile = Pick<Content, 'size' | 'read' | 'unpackAll'>;

/** A tar has no index, so its headers are read one after another, in steps of bounded cost. */
export interface TarSource {
  startStep(): void;
  /** Whether the header at this offset can be read in the current step. */
  reaches(offset: number, signal?: AbortSignal): Promise<boolean>;
  /** The result is short at the end of the file. */
  read(start: number, end: number): Promise<Uint8Array>;
}

const maxRequestsPerStep = 50;
const maxReadBytesPerStep = 16 * MiB;
const maxUnpackedBytesPerStep = 256 * MiB;
const [minWindowBytes, maxWindowBytes] = [2048, MiB];

/** Jumps over the content of large entries, and reads further ahead while the entries are small. */
function seekingSource(file: TarFile): TarSource {
  let window: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  let [requests, readBytes] = [0, 0];
  const windowEnd = (): number => window.start + window.bytes.length;
  return {
    startStep: () => void ([requests, readBytes] = [0, 0]),
    reaches: async (offset) =>
      offset < windowEnd() || (requests < maxRequestsPerStep && readBytes < maxReadBytesPerStep),
    async read(start, end) {
      if (start < window.start || end > windowEnd()) {
        const ahead = start - windowEnd() < 64 * 1024 ? Math.min(4 * window.bytes.length, maxWindowBytes) : 0;
        window = {
          start,
          bytes: await file.read(start, Math.max(end, start + ahead, start + minWindowBytes)),
        };
        requests++;
        readBytes += window.bytes.length;
      }
      return window.bytes.subarray(start - window.start, end - window.start);
    },
  };
}

/** The first step uses the bytes that are unpacked already. Later steps unpack on and keep only the headers. */
function unpackingSource(file: TarFile, unpackAll: NonNullable<TarFile['unpackAll']>): TarSource {
  let cursor: StreamCursor | undefined;
  let limit = 0;
  async function readAt(start: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    try {
      if (!cursor || cursor.position > start) cursor = new StreamCursor(await unpackAll());
      await cursor.advance(start - cursor.position, () => signal?.throwIfAborted());
      return await cursor.take(length);
    } catch (error) {
      cursor = undefined;
      throw error;
    }
  }
  return {
    startStep() {
      limit = limit === 0 ? file.size : Math.max(file.size, cursor?.position ?? 0) + maxUnpackedBytesPerStep;
    },
    async reaches(offset, signal) {
      if (offset < file.size) return true;
      if (limit === file.size) return false;
      const target = Math.min(offset, limit);
      await readAt(target, 0, signal);
      // If the stream ended first, reading the header reports that.
      return offset <= limit || (cursor?.position ?? 0) < target;
    },
    read: (start, end) => (end <= file.size ? file.read(start, end) : readAt(start, end - start)),
  };
}

export const tarSource = (file: TarFile): TarSource =>
  file.unpackAll ? unpackingSource(file, file.unpackAll) : seekingSource(file);
