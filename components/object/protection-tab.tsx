import { LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { useChange } from '@/components/bucket/use-change';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Section } from '@/components/ui/facts';
import { Notice } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { lockWords } from '@/lib/client/bucket-words';
import { setLegalHold } from '@/lib/client/object-changes';
import { activeRetention } from '@/lib/model/lock';
import type { SettingState } from '@/lib/model/schemas/common';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { RetentionForm } from './retention-form';

function whyUnknown(state: SettingState, what: string): string | undefined {
  if (state === 'denied') return `Storage denies reading this version’s ${what}.`;
  return state === 'unsupported' ? `This server has no ${what}.` : undefined;
}

function LegalHold({ version }: { version: ObjectDetails }): ReactNode {
  const { bucket, cannot } = useOpenBucket();
  const held = version.legalHold === true;
  const toggle = useChange(() => setLegalHold(bucket, version, !held), 'toast');
  const unknown = whyUnknown(version.states.legalHold, 'legal hold');
  const button = (
    <Button
      small
      blockedBy={cannot('object:protect', version.key) ?? unknown}
      pending={toggle.isPending}
      onClick={() => toggle.mutate()}
    >
      {held ? 'Lift hold' : 'Place hold'}
    </Button>
  );
  return (
    <Notice tone={held ? 'notice' : 'neutral'} action={button}>
      {unknown ??
        (held
          ? 'Under legal hold. Nobody can delete this version until the hold is lifted.'
          : 'No legal hold. A hold protects this version until someone lifts it.')}
    </Notice>
  );
}

function RetentionNow({ version: { retention, states } }: { version: ObjectDetails }): ReactNode {
  const running = activeRetention(retention, useNow());
  if (!retention)
    return (
      <Notice>
        {whyUnknown(states.retention, 'retention') ??
          'No retention. Retention protects this version until a set time.'}
      </Notice>
    );
  return (
    <Notice tone={running ? 'notice' : 'neutral'}>
      {running ? `Under ${running.mode.toLowerCase()} retention until ` : 'Its retention ended '}
      <Time value={retention.until} exact />.
    </Notice>
  );
}

export function ProtectionTab({ version }: { version: ObjectDetails }): ReactNode {
  const { objectLock } = useOpenBucket().details;
  if (objectLock === 'off' || objectLock === 'unsupported') {
    return <EmptyState icon={LockOpen} text={lockWords[objectLock].meaning} />;
  }
  return (
    <>
      <Section title="Legal hold">
        <LegalHold version={version} />
      </Section>
      <Section title="Retention">
        <RetentionNow version={version} />
        <RetentionForm key={version.versionId} version={version} />
      </Section>
    </>
  );
}
