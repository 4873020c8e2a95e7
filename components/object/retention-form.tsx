import { type ReactNode, useState } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { useChange } from '@/components/bucket/use-change';
import { atOnce } from '@/components/ui/at-once';
import { Confirm } from '@/components/ui/confirm';
import { count } from '@/components/ui/count';
import { CheckField, ChoiceField, TextField } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import { keyLabel, typedName } from '@/lib/client/key-label';
import { activeRetention, whyRetentionFixed } from '@/lib/model/lock';
import type { ObjectDetails, Retention } from '@/lib/model/schemas/object';

const dayMs = 86_400_000;
const modes = [
  { value: 'GOVERNANCE', label: 'Governance' },
  { value: 'COMPLIANCE', label: 'Compliance' },
] as const;
const modeHints = {
  GOVERNANCE: 'An admin can still shorten it, or delete the version.',
  COMPLIANCE: 'Nobody can shorten it or delete the version, not even the owner of the storage.',
};

/** The local time, as a `datetime-local` field holds it. */
function fieldTime(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function RetentionForm({ version }: { version: ObjectDetails }): ReactNode {
  const { bucket, cannot } = useOpenBucket();
  const now = useNow();
  const running = activeRetention(version.retention, now);
  const [mode, setMode] = useState<Retention['mode']>(running?.mode ?? 'GOVERNANCE');
  const [until, setUntil] = useState(() =>
    fieldTime(new Date(new Date(running?.until ?? now).getTime() + 30 * dayMs)),
  );
  const [bypass, setBypass] = useState(false);
  const [confirming, setConfirming] = useState(false);

  const end = new Date(until);
  const wanted = end > now ? { mode, until: end.toISOString() } : undefined;
  const needsBypass =
    wanted && running?.mode === 'GOVERNANCE' && whyRetentionFixed(running, wanted, now) !== undefined;
  const fixed = wanted
    ? whyRetentionFixed(version.retention, wanted, now, bypass)
    : 'Choose a time in the future.';
  const days = Math.round((end.getTime() - now.getTime()) / dayMs);
  const span = days > 0 ? `${count(days, 'day')} from now` : 'less than a day from now';

  const save = useChange(async () => {
    await api('PUT /connections/{connection}/buckets/{bucket}/retention', {
      params: bucket,
      query: { key: version.key, versionId: version.versionId ?? 'null' },
      body: { mode, until: end.toISOString(), bypassGovernance: needsBypass && bypass },
    });
    setBypass(false);
    return { done: `Retained until ${exactTime(end)}` };
  }, 'form');
  const askFirst = atOnce(() => setConfirming(true));

  return (
    <>
      <Form
        mutation={mode === 'COMPLIANCE' ? askFirst : save}
        action={!running ? 'Set retention' : needsBypass ? 'Change retention' : 'Extend retention'}
        blockedBy={cannot('object:protect', version.key) ?? fixed}
      >
        <ChoiceField label="Mode" hint={modeHints[mode]} options={modes} value={mode} onChange={setMode} />
        <TextField
          label="Keep until"
          type="datetime-local"
          max="9999-12-31T23:59"
          step="any"
          hint={wanted && `${exactTime(end)}, ${span}.`}
          problem={fixed}
          value={until}
          onChange={setUntil}
        />
        {needsBypass && (
          <CheckField
            label="Bypass governance retention"
            checked={bypass}
            blockedBy={cannot('governance:bypass', version.key)}
            onChange={setBypass}
          />
        )}
      </Form>
      {confirming && wanted && (
        <Confirm
          title={`Lock this version of ${keyLabel(version.key)}?`}
          description={`Nobody will be able to delete this version (${sizeText(version.size)}) or its bucket until ${exactTime(end)}, ${span}. Compliance retention cannot be shortened or removed.`}
          typed={typedName(version.key, bucket.bucket)}
          mutation={save}
          action="Lock version"
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  );
}
