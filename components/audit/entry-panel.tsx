import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { Fact, Facts, Section } from '@/components/ui/layout/facts';
import { SidePanel } from '@/components/ui/layout/side-panel';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { SearchLink } from '@/components/ui/search-state';
import { Time } from '@/components/ui/time';
import { keyPath } from '@/lib/client/address';
import { visibleText } from '@/lib/model/keys';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { describeEntry } from './describe-entry';
import { actorLabel } from './labels';
import { OutcomeBadge } from './outcome-badge';
import { auditEntryQuery, type LogScope } from './queries';

function fact(name: string, value: string | undefined, mono?: boolean): ReactNode {
  return (
    value && (
      <Fact key={name} name={name} mono={mono}>
        <bdi>{visibleText(value)}</bdi>
      </Fact>
    )
  );
}

function EntryFacts({ entry }: { entry: AuditEntry }): ReactNode {
  const { connection, bucket, key = '', startedBy, jobId } = entry;
  const { outcome, remarks, values } = describeEntry(entry);
  const open = connection && bucket && (
    <LinkButton href={keyPath({ connection, bucket }, key)} small>
      Open
    </LinkButton>
  );
  return (
    <div className="border-t">
      <Section title="What happened">
        {outcome === 'started' && (
          <Notice tone="notice">
            No result was recorded. The request is still running, or Strata stopped during it. The change may
            have been made.
          </Notice>
        )}
        <Facts>
          {fact(startedBy ? 'Planned by' : 'Who', actorLabel(entry))}
          {fact('Started by', startedBy?.join(' and '))}
          {fact('IP address', entry.address, true)}
          {fact(outcome === 'ok' ? 'Details' : 'Reason', remarks.join(' '))}
          {values.map(([label, value]) => fact(label, value))}
        </Facts>
        {jobId && (
          <SearchLink
            to={{ jobId, entry: undefined, at: undefined }}
            className="w-fit text-[13px] text-accent hover:underline"
          >
            Show only this job’s entries
          </SearchLink>
        )}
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
      <Section title="For scripts and support">
        <Facts>
          {fact('Entry number', String(entry.seq), true)}
          {fact('Action name', entry.action, true)}
          {fact('Request ID', entry.requestId, true)}
        </Facts>
      </Section>
    </div>
  );
}

interface EntryPanelProps {
  scope: LogScope;
  /** The folder whose activity is open. */
  prefix: string | undefined;
  seq: number;
  time: string;
  onClose: () => void;
}

export function EntryPanel({ scope, prefix, seq, time, onClose }: EntryPanelProps): ReactNode {
  const query = useQuery(auditEntryQuery(scope, prefix, seq, time));
  const description = query.data && describeEntry(query.data);
  const subtitle = description && (
    <>
      <OutcomeBadge outcome={description.outcome} /> <Time value={time} exact />
    </>
  );
  return (
    <SidePanel
      title={<bdi>{description?.sentence ?? 'Audit entry'}</bdi>}
      subtitle={subtitle}
      onClose={onClose}
    >
      <Loaded query={query}>
        {(entry) =>
          entry ? (
            <EntryFacts entry={entry} />
          ) : (
            <EmptyState icon={SearchX} text="The log has no such entry." />
          )
        }
      </Loaded>
    </SidePanel>
  );
}
