import type { ReactNode } from 'react';
import { CheckField, ChoiceField, TextField } from '@/components/ui/form/fields';
import { TimeField } from '@/components/ui/form/time-field';
import type { FieldStatus } from '@/components/ui/form/use-schema-form';
import type { Draft } from './connection-draft';

type TextName = Exclude<keyof Draft, 'source' | 'assumesRole' | 'readOnly' | 'addressing' | 'requesterPays'>;

/** Returns the props of the field that edits one text of the draft. */
export type TextProps = (
  name: TextName,
) => FieldStatus & { value: string; onChange: (value: string) => void };

interface CredentialFieldsProps {
  draft: Draft;
  text: TextProps;
  /** True if the stored keys are kept, because no new keys are typed or required. */
  keeps: boolean;
  editing: boolean;
  onChange: (change: Partial<Draft>) => void;
}

const sources = [
  { value: 'static', label: 'Static keys' },
  { value: 'temporary', label: 'Temporary' },
  { value: 'ambient', label: 'From server' },
] as const;

export function CredentialFields({
  draft,
  text,
  keeps,
  editing,
  onChange,
}: CredentialFieldsProps): ReactNode {
  const stored = { required: !keeps, placeholder: keeps ? 'Unchanged' : undefined };
  const secret = { ...stored, type: 'password', autoComplete: 'new-password' };
  return (
    <>
      <ChoiceField
        label="Credentials"
        options={sources}
        value={draft.source}
        hint={
          draft.source === 'ambient'
            ? 'Strata uses the credentials of the server that it runs on: environment variables, an AWS profile or an instance role.'
            : undefined
        }
        onChange={(source) => onChange({ source })}
      />
      {draft.source !== 'ambient' && (
        <>
          <TextField label="Access key" {...stored} {...text('accessKeyId')} />
          <TextField
            label="Secret key"
            {...secret}
            hint={
              editing
                ? 'Stored keys are never shown. Enter them again if you change the endpoint.'
                : 'The key is stored encrypted and is never shown again.'
            }
            {...text('secretAccessKey')}
          />
        </>
      )}
      {draft.source === 'temporary' && (
        <>
          <TextField label="Session token" {...secret} {...text('sessionToken')} />
          <TimeField
            label="Keys expire"
            hint="Optional. Presigned links stop working when the keys expire, so Strata uses this time to show their real expiry."
            {...text('keysExpireAt')}
            value={draft.keysExpireAt || undefined}
            onChange={(keysExpireAt = '') => onChange({ keysExpireAt })}
          />
        </>
      )}
      <CheckField
        label="Assume a role"
        checked={draft.assumesRole}
        onChange={(assumesRole) => onChange({ assumesRole })}
      />
      {draft.assumesRole && (
        <div className="ml-2 grid grid-cols-1 gap-4 border-l pl-4">
          <TextField label="Role ARN" required {...text('roleArn')} />
          <TextField
            label="External ID"
            hint="Needed only if the role requires one."
            {...text('externalId')}
          />
          <TextField
            label="STS endpoint"
            hint="Leave it empty to use the provider’s default."
            {...text('stsEndpoint')}
          />
        </div>
      )}
    </>
  );
}
