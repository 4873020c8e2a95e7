import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { Fact, Facts, Section } from '@/components/ui/layout/facts';
import { SidePanel } from '@/components/ui/layout/side-panel';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import { keyPath } from '@/lib/client/address';
import { actionLabel } from '@/lib/model/audit-actions';
import { visibleText } from '@/lib/model/keys';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { OutcomeBadge } from './outcome-badge';
import { auditEntryQuery } from './queries';

function fact(name: string, value: string | undefined, mono?: boolean): ReactNode {
  return (
    value && (
      <Fact name={name} mono={mono}>
        <bdi>{visibleText(value)}</bdi>
      </Fact>
    )
  );
}

function EntryFacts({ entry }: { entry: AuditEntry }): ReactNode {
  const { connection, bucket, key = '' } = entry;

  const open = connection && bucket && (
    <LinkButton
      href={keyPath({ connection, bucket }, key)}

      small
    >
      Open
    </LinkButton>
  );
  return (
    <div className="border-t">
      <Section title="What happened">
        {entry.outcome === 'started' && (
          <Notice tone="notice">
            This was begun and has no outcome: it is still running, or the console stopped meanwhile. The
            change may have been made.
          </Notice>
        )}
        <Facts>
          {fact('Who', entry.actor)}
          {fact('From', entry.address, true)}
          {fact('Detail', entry.detail)}
        </Facts>
      </Section>
      {connection && (
        <Section title="Where" action={open}>
          <Facts>
            {fact('Connection', connection)}
            {fact('Bucket', bucket)}
            {fact('Key', key, true)}
            {fact('Version', entry.versionId, true)}
          </Facts>
        </Section>
      )}
      <Section title="Record">
        <Facts>
          {fact('Entry', String(entry.seq), true)}
          {fact('Time', entry.time, true)}
          {fact('Action', entry.action, true)}
          {fact('Request id', entry.requestId, true)}
        </Facts>
      </Section>
    </div>
  );
}

interface EntryPanelProps {
  seq: number;
  time: string;
  /** The entry, if the table has already loaded it. */
  listed: AuditEntry | undefined;
  onClose: () => void;
}

export function EntryPanel({ seq, time, listed, onClose }: EntryPanelProps): ReactNode {
  const query = useQuery({ ...auditEntryQuery(seq, time), enabled: !listed });
  const entry = listed ?? query.data;
  return (
    <SidePanel
      title={entry ? actionLabel(entry.action) : 'Audit entry'}
      subtitle={
        entry && (
          <>
            <OutcomeBadge outcome={entry.outcome} /> <Time value={entry.time} exact />
          </>
        )
      }
      onClose={onClose}
    >
      <Loaded query={{ ...query, data: entry }}>
        {(found) =>
          found ? (
            <EntryFacts entry={found} />
          ) : (
            <EmptyState icon={SearchX} text="The log lists no such entry." />
          )
        }
      </Loaded>
    </SidePanel>
  );
}
