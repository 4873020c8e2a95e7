import { Lock, Scale } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { useNow } from '@/components/ui/use-now';
import { activeRetention } from '@/lib/model/objects/lock';
import type { ObjectDetails } from '@/lib/model/schemas/object';

export function ProtectionBadges({ version }: { version: ObjectDetails }): ReactNode {
  const retention = activeRetention(version.retention, useNow());
  return (
    <>
      {version.legalHold && (
        <Badge tone="notice" icon={Scale}>
          Hold
        </Badge>
      )}
      {version.eventHold && (
        <Badge tone="notice" icon={Lock}>
          Event hold
        </Badge>
      )}
      {retention && !version.eventHold && (
        <Badge tone="notice" icon={Lock}>
          Retained
        </Badge>
      )}
    </>
  );
}
