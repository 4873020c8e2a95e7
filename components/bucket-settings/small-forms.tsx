import type { ReactNode } from 'react';
import { retentionModeLabels } from '@/components/context/labels';
import { CheckField, ChoiceField, TextField } from '@/components/ui/form/fields';
import { NumberField } from '@/components/ui/form/number-field';
import { optionsOf } from '@/components/ui/form/options-of';
import { PairsField } from '@/components/ui/form/pairs-field';
import { Notice } from '@/components/ui/notice';
import { periodText } from '@/lib/model/objects/lock';
import type { SettingFormProps } from './form-props';
import { suspensionWarning } from './labels';

export function VersioningForm({ value, onChange }: SettingFormProps<'versioning'>): ReactNode {
  const kept =
    'Every overwrite and delete keeps the old version, which is stored and billed until it is purged. It can be suspended later, but never turned off.';
  return (
    <ChoiceField
      label="Versioning status"
      options={optionsOf({ Enabled: 'Enabled', Suspended: 'Suspended' })}
      hint={`${value.Status === 'Enabled' ? kept : suspensionWarning}${value.MFADelete === 'Enabled' ? ' MFA delete is on, so a change needs the device’s code.' : ''}`}
      value={value.Status}
      onChange={(Status) => onChange({ ...value, Status })}
    />
  );
}

const lockHints = {
  none: 'New versions are protected only when someone sets retention or a legal hold on them.',
  GOVERNANCE: 'Each new version cannot be deleted for this long, except by an admin who bypasses it.',
  COMPLIANCE:
    'Each new version cannot be deleted for this long by anyone, not even the owner of the storage.',
};

export function ObjectLockForm({ value, onChange }: SettingFormProps<'object-lock'>): ReactNode {
  const retention = value.Rule?.DefaultRetention;
  const { Days, Years, ...kept } = retention ?? { Mode: 'GOVERNANCE' };
  const hold = retention?.DefaultEventHold;
  const unit = Years === undefined ? 'Days' : 'Years';
  const set = (DefaultRetention: NonNullable<typeof retention>): void =>
    onChange({ ...value, Rule: { ...value.Rule, DefaultRetention } });
  return (
    <>
      <ChoiceField
        label="Default retention"
        options={optionsOf({ none: 'None', ...retentionModeLabels })}
        hint={lockHints[retention?.Mode ?? 'none']}
        value={retention?.Mode ?? 'none'}
        onChange={(Mode) =>
          Mode === 'none'
            ? onChange({ ...value, Rule: undefined })
            : set({ ...(retention ?? { Days: 30 }), Mode })
        }
      />
      {hold && (
        <Notice tone="notice">
          Each new version gets an event hold. It is protected until the hold is released, and for{' '}
          {periodText({ days: hold.Days, years: hold.Years })} after that. Edit DefaultEventHold in the JSON
          to change this.
        </Notice>
      )}
      {retention && (!hold || (Days ?? Years) !== undefined) && (
        <div className="grid grid-cols-2 gap-3">
          <NumberField
            label="Retention period"
            value={Days || Years || undefined}
            onChange={(amount = 0) => set({ ...kept, [unit]: amount })}
          />
          <ChoiceField
            label="Unit"
            options={optionsOf({ Days: 'Days', Years: 'Years' })}
            value={unit}
            onChange={(other) => set({ ...kept, [other]: Days ?? Years })}
          />
        </div>
      )}
    </>
  );
}

export function EncryptionForm({ value, onChange }: SettingFormProps<'encryption'>): ReactNode {
  const [rule = {}, ...others] = value.Rules;
  const applied = rule.ApplyServerSideEncryptionByDefault ?? { SSEAlgorithm: '' };
  const set = (change: typeof rule): void =>
    onChange({ ...value, Rules: [{ ...rule, ...change }, ...others] });
  const kms = applied.SSEAlgorithm.startsWith('aws:kms');
  return (
    <>
      <ChoiceField
        label="Encrypt with"
        options={optionsOf<string>({
          AES256: 'S3-managed keys',
          'aws:kms': 'KMS',
          'aws:kms:dsse': 'Dual-layer KMS',
        })}
        hint={
          kms
            ? 'Readers also need permission to use the KMS key. If the key is deleted, the objects are lost.'
            : 'Storage manages the encryption keys, and nothing changes for readers.'
        }
        value={applied.SSEAlgorithm}
        onChange={(SSEAlgorithm) =>
          set({
            ApplyServerSideEncryptionByDefault: {
              ...applied,
              SSEAlgorithm,
              ...(SSEAlgorithm === 'AES256' && { KMSMasterKeyID: undefined }),
            },
          })
        }
      />
      {kms && (
        <>
          <TextField
            label="KMS key"
            hint="Enter the key’s ARN, or leave it empty for the account’s default key."
            value={applied.KMSMasterKeyID ?? ''}
            onChange={(key) =>
              set({ ApplyServerSideEncryptionByDefault: { ...applied, KMSMasterKeyID: key || undefined } })
            }
          />
          <CheckField
            label="Use a bucket key"
            hint="This greatly reduces the number of requests to KMS."
            checked={Boolean(rule.BucketKeyEnabled)}
            onChange={(BucketKeyEnabled) => set({ BucketKeyEnabled })}
          />
        </>
      )}
    </>
  );
}

const blocks = [
  ['BlockPublicAcls', 'Refuse new public ACLs', 'Existing public ACLs still apply.'],
  ['IgnorePublicAcls', 'Ignore all public ACLs', 'They are kept, but grant no access.'],
  ['BlockPublicPolicy', 'Refuse a new public policy', 'An existing public policy still applies.'],
  [
    'RestrictPublicBuckets',
    'Restrict access through a public policy',
    'Only this account has access, whatever the policy says.',
  ],
] as const;

export function PublicAccessForm({ value, onChange }: SettingFormProps<'public-access-block'>): ReactNode {
  return blocks.map(([field, label, hint]) => (
    <CheckField
      key={field}
      label={label}
      hint={hint}
      checked={Boolean(value[field])}
      onChange={(on) => onChange({ ...value, [field]: on })}
    />
  ));
}

const ownerHints = {
  BucketOwnerEnforced: 'ACLs are off. The bucket’s owner owns every object, and only policies give access.',
  BucketOwnerPreferred:
    'ACLs apply. The bucket’s owner owns objects that are uploaded with the bucket-owner-full-control ACL.',
  ObjectWriter: 'ACLs apply, and each object belongs to the account that uploaded it.',
};

export function OwnershipForm({ value, onChange }: SettingFormProps<'ownership'>): ReactNode {
  const owner = value.Rules[0]?.ObjectOwnership ?? 'ObjectWriter';
  return (
    <ChoiceField
      label="Objects belong to"
      options={optionsOf({
        BucketOwnerEnforced: 'Bucket owner',
        BucketOwnerPreferred: 'Owner preferred',
        ObjectWriter: 'Uploader',
      })}
      hint={ownerHints[owner]}
      value={owner}
      onChange={(ObjectOwnership) => onChange({ ...value, Rules: [{ ...value.Rules[0], ObjectOwnership }] })}
    />
  );
}

export function TagsForm({ value, onChange }: SettingFormProps<'tags'>): ReactNode {
  return (
    <PairsField
      label="Tags"
      noun="tag"
      pairs={value.TagSet.map(({ Key, Value }) => [Key, Value])}
      onChange={(pairs) => onChange({ ...value, TagSet: pairs.map(([Key, Value]) => ({ Key, Value })) })}
    />
  );
}
