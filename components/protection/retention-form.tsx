import { type ReactNode, useState } from 'react';
import { confirmationName, keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { useObjectChange } from '@/components/context/use-object-change';
import { CheckField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { localSubmit } from '@/components/ui/form/local-submit';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { api } from '@/lib/client/api';
import { activeRetention, whyRetentionFixed } from '@/lib/model/objects/lock';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { useRetentionDraft } from './use-retention-draft';

export function RetentionForm({ version }: { version: ObjectDetails }): ReactNode {
  const { bucket, whyNotAllowed } = useOpenBucket();
  const now = useNow();
  const running = activeRetention(version.retention, now);
  const [bypass, setBypass] = useState(false);
  const [confirming, setConfirming] = useState(false);
  const { wanted, end, problem, fields } = useRetentionDraft(running, (draft) =>
    whyRetentionFixed(version.retention, draft, now, bypass),
  );
  const governed = running?.mode === 'GOVERNANCE';
  const needsBypass = governed && whyRetentionFixed(running, wanted, now) !== undefined;
  const raises = governed && wanted.mode === 'COMPLIANCE';

  const save = useObjectChange(async () => {
    await api('PUT /connections/{connection}/buckets/{bucket}/retention', {
      params: bucket,
      query: { key: version.key, versionId: version.versionId ?? 'null' },
      body: { ...wanted, bypassGovernance: needsBypass && bypass },
    });
    setBypass(false);
    return { done: `Retained until ${exactTime(wanted.until)}` };
  }, 'form');
  const askFirst = localSubmit(() => setConfirming(true));

  return (
    <>
      <Form
        mutation={wanted.mode === 'COMPLIANCE' ? askFirst : save}
        action={
          !running
            ? 'Set retention'
            : needsBypass
              ? 'Change retention'
              : raises
                ? 'Change to compliance'
                : 'Extend retention'
        }
        blockedBy={whyNotAllowed('object:protect', version.key) ?? problem}
      >
        {fields}
        {needsBypass && (
          <CheckField
            label="Bypass governance retention"
            checked={bypass}
            blockedBy={whyNotAllowed('governance:bypass', version.key)}
            onChange={setBypass}
          />
        )}
      </Form>
      {confirming && (
        <Confirm
          title={`Lock this version of ${keyLabel(version.key)}?`}
          description={`Nobody will be able to delete this version (${sizeText(version.size)}) or its bucket until ${end}. Compliance retention cannot be shortened or removed.`}
          typed={confirmationName(version.key, bucket.bucket)}
          mutation={save}
          action="Lock version"
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  );
}
