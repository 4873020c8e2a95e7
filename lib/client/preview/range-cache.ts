import { MiB } from '@/lib/model/objects/parts';
import type { Readable } from './open-content';

const maxBytes = 128 * MiB;

/** Answers a read from an earlier one that contains it. The ranges that were used longest ago are dropped first. */
export function cachedRanges(content: Readable): Readable {
  const held = new Set<{ start: number; end: number; bytes: Promise<Uint8Array<ArrayBuffer>> }>();
  return {
    size: content.size,
    async read(start, wantedEnd) {
      const end = Math.min(wantedEnd, content.size);
      const range = [...held].find((known) => known.start <= start && end <= known.end) ?? {
        start,
        end,
        bytes: content.read(start, end),
      };
      held.delete(range);
      let total = [...held, range].reduce((sum, known) => sum + known.end - known.start, 0);
      for (const oldest of held) {
        if (total <= maxBytes) break;
        held.delete(oldest);
        total -= oldest.end - oldest.start;
      }
      held.add(range);
      try {
        return (await range.bytes).slice(start - range.start, end - range.start);
      } catch (error) {
        held.delete(range);
        throw error;
      }
    },
  };
}
