import type { ReactNode } from 'react';
import { CheckField, ChoiceField, TextField } from '@/components/ui/form/fields';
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
  { value: 'ambient', label: 'Server’s own' },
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
            ? 'From the server’s environment, its AWS profile or its machine’s role.'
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
                ? 'Stored keys are never shown. A new endpoint needs them typed again.'
                : 'Stored encrypted, and never shown again.'
            }
            {...text('secretAccessKey')}
          />
        </>
      )}
      {draft.source === 'temporary' && (
        <>
          <TextField label="Session token" {...secret} {...text('sessionToken')} />
          <TextField
            label="Keys expire"
            type="datetime-local"
            max="9999-12-31T23:59"
            hint="In your time zone. With it, links show their true end."
            {...text('keysExpireAt')}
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
          <TextField label="External id" hint="If the role asks for one." {...text('externalId')} />
          <TextField
            label="STS endpoint"
            hint="Leave it empty for the provider’s own."
            {...text('stsEndpoint')}
          />
        </div>
      )}
    </>
  );
}
