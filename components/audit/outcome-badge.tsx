import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { outcomeWords } from './labels';

export function OutcomeBadge({ outcome }: Pick<AuditEntry, 'outcome'>): ReactNode {
  const { tone, label } = outcomeWords[outcome];
  return <Badge tone={tone}>{label}</Badge>;
}
