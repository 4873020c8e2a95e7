import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { ListField } from '@/components/ui/form/list-field';
import { localSubmit } from '@/components/ui/form/local-submit';
import { SelectField } from '@/components/ui/form/select-field';
import { SlipNotice } from '@/components/ui/form/slip-notice';
import { TimeField } from '@/components/ui/form/time-field';
import { Notice } from '@/components/ui/notice';
import { FormDialog } from '@/components/ui/overlay/dialog';
import {
  type PolicyTemplate,
  policyTemplates,
  type TemplateId,
  withTemplate,
} from '@/lib/model/settings/policy-templates';
import { prefixSlip } from '@/lib/model/slips';
import type { SettingFormProps } from './form-props';

const options = Object.entries(policyTemplates).map(([value, { label }]) => ({ value, label }));
const lists = {
  addresses: { label: 'Address ranges', hint: 'Enter one range on each line.', placeholder: '192.0.2.0/24' },
  referers: {
    label: 'Sites',
    hint: 'Enter one site on each line. Use * as a wildcard.',
    placeholder: 'https://www.example.com/*',
  },
};

export function TemplateDialog({
  place,
  value,
  onChange,
  onClose,
}: SettingFormProps<'policy'> & { onClose: () => void }): ReactNode {
  const [id, setId] = useState<TemplateId>('CreateOnly');
  const [prefix, setPrefix] = useState('');
  const [values, setValues] = useState<string[]>([]);
  const template: PolicyTemplate = policyTemplates[id];
  const { asks } = template;
  return (
    <FormDialog
      title="Add from a template"
      description="The template is added to the existing statements. Nothing is saved yet."
      action="Add to the policy"
      blockedBy={asks && values.length === 0 ? `Enter the ${asks}.` : undefined}
      mutation={localSubmit(() =>
        onChange(withTemplate(value, id, { bucket: place.bucket.bucket, prefix, values })),
      )}
      onClose={onClose}
    >
      <SelectField
        label="Template"
        options={options}
        value={id}
        onChange={(chosen) => (setId(chosen as TemplateId), setValues([]))}
      />
      <p className="text-[13px] text-secondary">{template.effect}</p>
      {!template.wholeBucket && (
        <TextField
          label="Keys that start with"
          hint="Leave it empty for the whole bucket."
          value={prefix}
          onChange={setPrefix}
        />
      )}
      {!template.wholeBucket && (
        <SlipNotice slip={prefixSlip(prefix, place.bucket.bucket)} onAccept={setPrefix} />
      )}
      {asks === 'time' && (
        <TimeField label="Until" value={values[0]} onChange={(time) => setValues(time ? [time] : [])} />
      )}
      {asks && asks !== 'time' && <ListField {...lists[asks]} values={values} onChange={setValues} />}
      {template.catch && <Notice tone="notice">{template.catch}</Notice>}
      {template.needsConditions && place.details.guard !== 'atomic' && (
        <Notice tone="danger">
          This server is not known to enforce conditions. It may ignore this statement or refuse every
          request. Strata does not send conditional requests to it.
        </Notice>
      )}
    </FormDialog>
  );
}
