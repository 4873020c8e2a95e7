import { LockOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { keyLabel } from '@/components/context/key-label';
import { whyNoLock } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { type ChangeResult, useObjectChange } from '@/components/context/use-object-change';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Form } from '@/components/ui/form/form';
import { Section } from '@/components/ui/layout/facts';
import { LinkButton } from '@/components/ui/link-button';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { exactTime, Time } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { bucketPage, type BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { activeRetention, whenDeletable, whyEventHeld, whyRetentionFixed } from '@/lib/model/objects/lock';
import type { SettingState } from '@/lib/model/schemas/common';
import type { ObjectDetails, Retention } from '@/lib/model/schemas/object';
import { spanInWords } from '@/lib/model/time-span';
import { isUnreadable, unknownText } from '@/lib/model/unreadable';
import { ReasonField } from './reason-field';
import { RetentionForm } from './retention-form';

async function setLegalHold(
  params: BucketRef,
  { key, versionId }: ObjectDetails,
  on: boolean,
  reason?: string,
): Promise<ChangeResult> {
  const set = (value: boolean, why?: string): Promise<unknown> =>
    api('PUT /connections/{connection}/buckets/{bucket}/legal-hold', {
      params,
      query: { key, versionId: versionId ?? 'null' },
      body: { on: value, reason: why },
    });
  await set(on, reason);
  return {
    done: on ? 'Placed the legal hold' : 'Lifted the legal hold',
    undo: () => set(!on, 'The previous change was undone.'),
  };
}

async function clearRetention(
  params: BucketRef,
  { key, versionId }: ObjectDetails,
  original: Retention,
): Promise<ChangeResult> {
  const query = { key, versionId: versionId ?? 'null' };
  await api('DELETE /connections/{connection}/buckets/{bucket}/retention', {
    params,
    query: { ...query, bypassGovernance: 'true' },
  });
  return {
    done: 'Cleared the retention',
    undo: () =>
      api('PUT /connections/{connection}/buckets/{bucket}/retention', { params, query, body: original }),
  };
}

function whyUnknown(state: SettingState, what: string, code?: string): string | undefined {
  if (state === 'unknown') return unknownText(code);
  if (state === 'denied') return `Storage denied access to this version’s ${what}.`;
  return state === 'unsupported' ? `This server has no ${what}.` : undefined;
}

function LegalHold({ version }: { version: ObjectDetails }): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const held = version.legalHold === true;
  const [reason, setReason] = useState('');
  const toggle = useObjectChange(() => setLegalHold(bucket, version, !held, reason || undefined), 'form');
  const unknown = whyUnknown(version.states.legalHold, 'legal hold', version.codes.legalHold);
  return (
    <Form
      mutation={toggle}
      action={held ? 'Lift hold' : 'Place hold'}
      blockedBy={whyNotAllowed('object:protect', version.key) ?? unknown}
      onDone={() => setReason('')}
    >
      <Notice tone={held ? 'notice' : 'neutral'}>
        {unknown ??
          (held
            ? 'Under legal hold. Nobody can delete this version until the hold is lifted.'
            : 'No legal hold. A hold protects this version until someone lifts it.')}
      </Notice>
      <ReasonField value={reason} required={!held} onChange={setReason} />
    </Form>
  );
}

function ClearRetention({ version, running }: { version: ObjectDetails; running: Retention }): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const [confirming, setConfirming] = useState(false);
  const clear = useObjectChange(() => clearRetention(bucket, version, running), 'form');
  return (
    <>
      <Button
        small
        blockedBy={
          whyRetentionFixed(running, null, useNow(), true) ?? whyNotAllowed('governance:bypass', version.key)
        }
        onClick={() => setConfirming(true)}
      >
        Clear
      </Button>
      {confirming && (
        <Confirm
          title="Clear this retention?"
          description={`The retention currently protects this version of ${keyLabel(version.key)} until ${exactTime(running.until)}.`}
          action="Bypass governance and clear"
          mutation={clear}
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  );
}

function RetentionNow({ version }: { version: ObjectDetails }): ReactNode {
  const { retention, states } = version;
  const now = useNow();
  const running = activeRetention(retention, now);
  if (!retention)
    return (
      <Notice>
        {whyUnknown(states.retention, 'retention', version.codes.retention) ??
          'No retention. Retention protects this version until a set time.'}
      </Notice>
    );
  return (
    <Notice
      tone={running ? 'notice' : 'neutral'}
      action={running && <ClearRetention version={version} running={running} />}
    >
      {running ? `Under ${running.mode.toLowerCase()} retention until ` : 'Its retention ended '}
      <Time value={retention.until} exact />
      {running && `, with ${spanInWords(now, running.until)} left`}.
    </Notice>
  );
}

export function ProtectionTab({ version }: { version: ObjectDetails }): ReactNode {
  const { bucket, details } = useOpenBucket();
  const noLock = whyNoLock(details);
  const now = useNow();
  if (noLock)
    return (
      <EmptyState icon={LockOpen} text={noLock}>
        {details.objectLock === 'off' && (
          <LinkButton href={bucketPage(bucket, 'settings', { name: 'object-lock' })}>
            Open the object lock setting
          </LinkButton>
        )}
      </EmptyState>
    );
  return (
    <>
      <p className="border-b p-4 text-[13px] leading-5 font-medium">
        {[version.states.retention, version.states.legalHold].some(isUnreadable)
          ? 'This version’s protection could not be read, so it is unknown when it can be deleted.'
          : whenDeletable(version, now, exactTime)}
      </p>
      <Section title="Legal hold">
        <LegalHold version={version} />
      </Section>
      <Section title="Retention">
        {version.eventHold ? (
          <Notice tone="notice">{whyEventHeld(version)}</Notice>
        ) : (
          <>
            <RetentionNow version={version} />
            <RetentionForm key={version.versionId} version={version} />
          </>
        )}
      </Section>
    </>
  );
}
