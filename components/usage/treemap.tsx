import clsx from 'clsx';
import { hierarchy, treemap } from 'd3-hierarchy';
import type { ReactNode } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { SearchLink } from '@/components/ui/search-state';
import { sizeText } from '@/components/ui/size';
import { useWidth } from '@/components/ui/use-width';
import { storedIn } from '@/lib/model/indexing/tally';
import type { Usage } from '@/lib/model/schemas/usage';

interface Tile {
  key?: string;
  bytes: number;
  children?: Tile[];
}

const height = 280;
/** A smaller tile would be too small to read or click. */
const minShare = 0.012;

/** A treemap of subfolders by stored bytes, including old versions. Each tile links to its folder. */
export function Treemap({ usage }: { usage: Usage }): ReactNode {
  const [measured, width] = useWidth();
  const total = storedIn(usage).bytes;
  const folders = usage.folders.filter(({ bytes }) => bytes > total * minShare);
  const rest = folders.reduce((left, { bytes }) => left - bytes, total);
  const root = hierarchy<Tile>({
    bytes: 0,
    children: [...folders, ...(rest > total * minShare ? [{ bytes: rest }] : [])],
  })
    .sum(({ bytes }) => bytes)
    .sort((a, b) => b.data.bytes - a.data.bytes);
  const tiles = treemap<Tile>().size([width, height]).paddingInner(3).round(true)(root).children ?? [];
  if (total === 0) return <p className="text-[13px] text-muted">Nothing here uses storage space.</p>;
  return (
    <div ref={measured} className="relative" style={{ height }}>
      {width > 0 &&
        tiles.map(({ data: { key, bytes }, x0, x1, y0, y1 }) => {
          const name = key
            ? `${keyLabel(key)}/`
            : folders.length < usage.folders.length
              ? 'Files and smaller folders'
              : 'Files in this folder';
          const tile = {
            title: `${name} ${sizeText(bytes)}`,
            style: { left: x0, top: y0, width: x1 - x0, height: y1 - y0 },
            className: clsx(
              'absolute overflow-hidden rounded-sm border px-2 py-1 text-[13px] -outline-offset-2',
              key ? 'border-accent/30 bg-accent-soft hover:border-accent' : 'bg-sunken',
            ),
            children: (
              <span className={y1 - y0 < 26 ? 'sr-only' : undefined}>
                <bdi className="block truncate font-medium">{name}</bdi>
                <span className="block truncate text-xs text-secondary">{sizeText(bytes)}</span>
              </span>
            ),
          };
          return key ? <SearchLink key={key} to={{ prefix: key }} {...tile} /> : <div key="" {...tile} />;
        })}
    </div>
  );
}
