import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { optionsOf } from '@/components/ui/form/options-of';
import { SelectField } from '@/components/ui/form/select-field';
import { TimeField } from '@/components/ui/form/time-field';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import type { PolicyQuestion } from '@/lib/model/schemas/setting';
import type { SettingValue } from '@/lib/model/settings/names';
import type { Statement } from '@/lib/model/settings/shapes';
import { statementSentence } from './labels';

const actions = [
  'GetObject',
  'GetObjectVersion',
  'PutObject',
  'DeleteObject',
  'DeleteObjectVersion',
  'ListBucket',
  'PutBucketPolicy',
];
const conditions = optionsOf({ none: 'None', 'if-match': 'If-Match', 'if-none-match': 'If-None-Match' });
const verdicts = {
  allow: { tone: 'neutral', text: 'Allowed.' },
  deny: { tone: 'danger', text: 'Denied.' },
  none: {
    tone: 'neutral',
    text: 'No statement applies, so it is refused unless the caller’s own permissions or an ACL allow it.',
  },
  unknown: { tone: 'notice', text: 'Unknown.' },
} as const;

/** Tests a request against the policy in the editor, whether or not it is saved. */
export function PolicyTester({
  bucket,
  policy,
  onClose,
}: {
  bucket: BucketRef;
  policy: SettingValue;
  onClose: () => void;
}): ReactNode {
  const [question, setQuestion] = useState<Omit<PolicyQuestion, 'policy'>>({
    action: 's3:GetObject',
    secure: true,
    condition: 'none',
  });
  const test = useMutation({
    mutationFn: () =>
      api('POST /connections/{connection}/buckets/{bucket}/policy-test', {
        params: bucket,
        body: { ...question, policy },
      }),
  });
  const set = (part: Partial<PolicyQuestion>): void => (setQuestion({ ...question, ...part }), test.reset());
  const text = (
    field: 'principal' | 'key' | 'address' | 'referer',
  ): { value: string; onChange: (value: string) => void } => ({
    value: question[field] ?? '',
    onChange: (value) => set({ [field]: value || undefined }),
  });
  const { decision, statement, reason } = test.data ?? {};
  return (
    <Dialog
      title="Test a request"
      description="The request is checked against the policy in the editor. Nothing is sent to storage."
      onClose={onClose}
    >
      <Form mutation={test} action="Test">
        <TextField
          label="Principal"
          placeholder="Anonymous"
          hint="An ARN, such as arn:aws:iam::111122223333:user/name."
          {...text('principal')}
        />
        <div className="grid grid-cols-2 gap-3">
          <TextField
            label="Action"
            required
            list="policy-actions"
            value={question.action}
            onChange={(action) => set({ action })}
          />
          <TextField label="Key" {...text('key')} />
          <TextField label="Source IP address" placeholder="Unknown" {...text('address')} />
          <TextField label="Referer" placeholder="None" {...text('referer')} />
        </div>
        <datalist id="policy-actions">
          {actions.map((action) => (
            <option key={action} value={`s3:${action}`} />
          ))}
        </datalist>
        <TimeField
          label="Time (leave empty for now)"
          value={question.time}
          onChange={(time) => set({ time })}
        />
        <SelectField
          label="Condition"
          options={conditions}
          value={question.condition ?? 'none'}
          onChange={(condition) => set({ condition })}
        />
        <CheckField
          label="The request uses TLS"
          checked={Boolean(question.secure)}
          onChange={(secure) => set({ secure })}
        />
        {decision && (
          <Notice alert tone={verdicts[decision].tone}>
            <strong className="font-medium">{verdicts[decision].text}</strong> {reason}
            {statement && (
              <p className="mt-1 text-secondary">
                {typeof statement.Sid === 'string' && `${statement.Sid}: `}
                {statementSentence(statement as Statement)}
              </p>
            )}
          </Notice>
        )}
      </Form>
    </Dialog>
  );
}
