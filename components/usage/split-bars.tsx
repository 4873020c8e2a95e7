import type { ReactNode } from 'react';
import { Card } from '@/components/ui/layout/card';
import { Size } from '@/components/ui/size';
import type { Amount } from '@/lib/model/schemas/usage';

export function SplitBars({ title, parts }: { title: string; parts: [string, Amount][] }): ReactNode {
  const total = parts.reduce((sum, [, { bytes }]) => sum + bytes, 0);
  return (
    <Card title={title}>
      {parts.length === 0 && <p className="text-[13px] text-muted">Nothing is stored.</p>}
      {parts.map(([name, { count, bytes }]) => (
        <div key={name} className="grid grid-cols-1 gap-1 text-[13px]">
          <div className="flex gap-2">
            <span className="truncate">{name}</span>
            <span className="mr-auto text-muted">{count.toLocaleString('en')}</span>
            <Size bytes={bytes} />
          </div>
          <div className="h-1.5 rounded-full bg-hover">
            <div
              className="h-full min-w-0.5 rounded-full bg-accent"
              style={{ width: `${(100 * bytes) / (total || 1)}%` }}
            />
          </div>
        </div>
      ))}
    </Card>
  );
}
