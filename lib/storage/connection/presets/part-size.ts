import { maxSingleRequestBytes, MiB, partSizeFor } from '@/lib/model/objects/parts';
import { Problem } from '@/lib/model/problem';
import type { Provider } from './providers';

/** The part size for an object on this provider. An object that cannot fit is refused before anything is sent. */
export function partSizeOn({ label, maxParts }: Provider, size: number): number {
  const partSize = partSizeFor(size, maxParts);
  if (partSize <= maxSingleRequestBytes) return partSize;
  const [parts, gibibytes] = [maxParts, (maxParts * maxSingleRequestBytes) / (1024 * MiB)].map((number) =>
    number.toLocaleString('en'),
  );
  throw new Problem(
    'too-large',
    `${label} allows ${parts} parts in an upload, so an object can be at most ${gibibytes} GiB.`,
  );
}
