import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { besideFieldClass, CheckField, TextField } from '@/components/ui/form/fields';
import { NumberField } from '@/components/ui/form/number-field';
import { PairsField } from '@/components/ui/form/pairs-field';
import { SlipNotice } from '@/components/ui/form/slip-notice';
import { type FieldStatus, useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Notice } from '@/components/ui/notice';
import { commonStorageClasses } from '@/lib/model/history/version-stamp';
import { ruleSchema } from '@/lib/model/lifecycle/configuration';
import {
  type Conditions,
  conditionsOf,
  coversBucket,
  removesData,
  withConditions,
} from '@/lib/model/settings/lifecycle-rule';
import type { Rule } from '@/lib/model/settings/shapes';
import { prefixSlip } from '@/lib/model/slips';
import type { SettingFormProps } from './form-props';
import { defaultRules, ruleSentences } from './labels';
import { lifecycleProblems } from './lifecycle-problems';
import { RuleCards } from './rule-cards';

interface PartProps {
  rule: Rule;
  change: (rule: Rule) => void;
  status: (name: string) => FieldStatus;
}

const pair = 'grid grid-cols-2 items-start gap-3';
/** A server may have fields of its own, which the form keeps. */
const looseRuleSchema = ruleSchema.loose();
const midnightOf = (day: string): string | undefined => (day ? `${day}T00:00:00Z` : undefined);
/** An action whose fields are all empty is removed from the rule. */
const unlessEmpty = <Action extends object>(action: Action): Action | undefined =>
  Object.values(action).some((field) => field !== undefined) ? action : undefined;

function FilterFields({ rule, change, status, bucket }: PartProps & { bucket: string }): ReactNode {
  const conditions = conditionsOf(rule);
  const set = (part: Conditions): void => change(withConditions(rule, { ...conditions, ...part }));
  return (
    <>
      <TextField
        label="Keys that start with"
        hint="End a folder with a slash. The prefix “logs” also covers “logs-archive/”."
        value={conditions.Prefix ?? ''}
        onChange={(Prefix) => set({ Prefix })}
      />
      <SlipNotice slip={prefixSlip(conditions.Prefix ?? '', bucket)} onAccept={(Prefix) => set({ Prefix })} />
      <div className={pair}>
        <NumberField
          label="Larger than, in bytes"
          {...status('ObjectSizeGreaterThan')}
          value={conditions.ObjectSizeGreaterThan}
          onChange={(ObjectSizeGreaterThan) => set({ ObjectSizeGreaterThan })}
        />
        <NumberField
          label="Smaller than, in bytes"
          {...status('ObjectSizeLessThan')}
          value={conditions.ObjectSizeLessThan}
          onChange={(ObjectSizeLessThan) => set({ ObjectSizeLessThan })}
        />
      </div>
      <PairsField
        label="With all these tags"
        {...status('Tags')}
        noun="tag"
        pairs={(conditions.Tags ?? []).map(({ Key, Value }) => [Key, Value])}
        onChange={(pairs) => set({ Tags: pairs.map(([Key, Value]) => ({ Key, Value })) })}
      />
    </>
  );
}

function RemovalFields({ rule, change, status }: PartProps): ReactNode {
  const {
    Expiration: expiry,
    NoncurrentVersionExpiration: old,
    AbortIncompleteMultipartUpload: uploads,
  } = rule;
  const setExpiry = (part: Rule['Expiration']): void =>
    change({ ...rule, Expiration: unlessEmpty({ ...expiry, ...part }) });
  const setOld = (part: typeof old): void =>
    change({ ...rule, NoncurrentVersionExpiration: unlessEmpty({ ...old, ...part }) });
  return (
    <>
      <div className={pair}>
        <NumberField
          label="Days until objects expire"
          {...status('Expiration.Days')}
          value={expiry?.Days}
          onChange={(Days) => setExpiry({ Days, Date: undefined })}
        />
        <TextField
          label="Or expiry date"
          {...status('Expiration.Date')}
          type="date"
          max="9999-12-31"
          value={expiry?.Date?.slice(0, 10) ?? ''}
          onChange={(day) => setExpiry({ Date: midnightOf(day), Days: undefined })}
        />
        <NumberField
          label="Days until old versions are deleted"
          {...status('NoncurrentVersionExpiration.NoncurrentDays')}
          value={old?.NoncurrentDays}
          onChange={(NoncurrentDays) => setOld({ NoncurrentDays })}
        />
        <NumberField
          label="Number of old versions to keep"
          {...status('NoncurrentVersionExpiration.NewerNoncurrentVersions')}
          value={old?.NewerNoncurrentVersions}
          onChange={(NewerNoncurrentVersions) => setOld({ NewerNoncurrentVersions })}
        />
        <NumberField
          label="Days until incomplete uploads are aborted"
          {...status('AbortIncompleteMultipartUpload.DaysAfterInitiation')}
          value={uploads?.DaysAfterInitiation}
          onChange={(DaysAfterInitiation) =>
            change({
              ...rule,
              AbortIncompleteMultipartUpload: unlessEmpty({ ...uploads, DaysAfterInitiation }),
            })
          }
        />
      </div>
      <CheckField
        label="Remove orphaned delete markers"
        checked={Boolean(expiry?.ExpiredObjectDeleteMarker)}
        onChange={(on) => setExpiry({ ExpiredObjectDeleteMarker: on || undefined })}
      />
    </>
  );
}

const moves = [
  { list: 'Transitions', days: 'Days', what: 'objects' },
  { list: 'NoncurrentVersionTransitions', days: 'NoncurrentDays', what: 'old versions' },
] as const;

function MoveFields({ rule, change, status }: PartProps): ReactNode {
  return moves.map(({ list, days, what }) => {
    const steps: { StorageClass: string; Days?: number; NoncurrentDays?: number; Date?: unknown }[] =
      rule[list] ?? [];
    const set = (next: typeof steps): void => change({ ...rule, [list]: next.length > 0 ? next : undefined });
    return (
      <div key={list} className="grid grid-cols-1 gap-2">
        {steps.map((step, index) => (
          <div key={index} className="grid grid-cols-[1fr_1fr_auto] items-start gap-3">
            <TextField
              label={`Move ${what} to`}
              list="lifecycle-classes"
              {...status(`${list}.${index}.StorageClass`)}
              value={step.StorageClass}
              onChange={(StorageClass) => set(steps.with(index, { ...step, StorageClass }))}
            />
            <NumberField
              label="Days until the move"
              {...status(`${list}.${index}.${days}`)}
              value={step[days]}
              onChange={(amount) => set(steps.with(index, { ...step, Date: undefined, [days]: amount }))}
            />
            <Button
              tone="quiet"
              icon={X}
              className={besideFieldClass}
              label="Remove this move"
              onClick={() => set(steps.toSpliced(index, 1))}
            />
          </div>
        ))}
        <Button
          small
          icon={Plus}
          className="justify-self-start"
          onClick={() => set([...steps, { StorageClass: 'STANDARD_IA', [days]: 30 }])}
        >
          Move {what} to another storage class
        </Button>
      </div>
    );
  });
}

function RuleFields({
  rule,
  earlier,
  bucket,
  versioned,
  change,
}: Omit<PartProps, 'status'> & { earlier: Rule[]; bucket: string; versioned: boolean }): ReactNode {
  // The setting's JSON text owns the values, since it can be edited too.
  const { status } = useSchemaForm({
    values: rule,
    controlled: true,
    schema: looseRuleSchema,
    toRequest: (values) => values,
    check: (values) => lifecycleProblems(values, earlier),
  });
  return (
    <>
      <Notice tone={removesData(rule) && coversBucket(rule) ? 'notice' : 'neutral'}>
        {ruleSentences(rule, versioned).join(' ')}
      </Notice>
      <div className={pair}>
        <TextField
          label="Name"
          {...status('ID')}
          value={rule.ID ?? ''}
          onChange={(ID) => change({ ...rule, ID: ID || undefined })}
        />
        <div className="mt-8">
          <CheckField
            label="Enabled"
            checked={rule.Status === 'Enabled'}
            onChange={(on) => change({ ...rule, Status: on ? 'Enabled' : 'Disabled' })}
          />
        </div>
      </div>
      <FilterFields bucket={bucket} rule={rule} change={change} status={status} />
      <hr />
      <RemovalFields rule={rule} change={change} status={status} />
      <MoveFields rule={rule} change={change} status={status} />
    </>
  );
}

export function LifecycleForm({ place, value, onChange }: SettingFormProps<'lifecycle'>): ReactNode {
  return (
    <>
      <RuleCards
        noun="Rule"
        items={value.Rules}
        newItem={defaultRules.lifecycle}
        titleOf={({ ID }) => ID}
        onChange={(Rules) => onChange({ ...value, Rules })}
      >
        {(rule, change, index) => (
          <RuleFields
            rule={rule}
            earlier={value.Rules.slice(0, index)}
            bucket={place.bucket.bucket}
            versioned={place.details.versioning === 'enabled'}
            change={change}
          />
        )}
      </RuleCards>
      <datalist id="lifecycle-classes">
        {commonStorageClasses.slice(1).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
