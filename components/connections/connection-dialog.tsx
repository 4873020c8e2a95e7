import { useMutation, useQuery } from '@tanstack/react-query';
import { Activity } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { ErrorView } from '@/components/ui/error-view';
import { Disclosure } from '@/components/ui/form/disclosure';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { LinesField } from '@/components/ui/form/lines-field';
import { SelectField } from '@/components/ui/form/select-field';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Loaded } from '@/components/ui/loaded';
import { Dialog } from '@/components/ui/overlay/dialog';
import { appPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyReserved } from '@/lib/model/connections/connection-rules';
import {
  connectionChangeSchema,
  type ConnectionEntry,
  newConnectionSchema,
  type Preset,
} from '@/lib/model/schemas/connection';
import {
  changedDraft,
  changeOf,
  type Draft,
  draftOf,
  fieldOf,
  isUnfinishedAddress,
  keepsStoredKeys,
  newConnectionOf,
} from './connection-draft';
import { CredentialFields, type TextProps } from './credential-fields';
import { addressingLabels } from './labels';
import { presetsQuery } from './queries';
import { TestSteps } from './test-steps';

interface ConnectionDialogProps {
  /** Undefined when a new one is being created. */
  saved?: ConnectionEntry;
  onClose: () => void;
}

function ConnectionForm({
  saved: current,
  presets,
  onClose,
}: ConnectionDialogProps & { presets: Preset[] }): ReactNode {
  // Changes are compared with the connection as it was when the form opened, even if it is refetched.
  const [saved] = useState(current);
  const form = useSchemaForm({
    values: draftOf(saved),
    schema: saved ? connectionChangeSchema : newConnectionSchema,
    toRequest: (values) => (saved ? changeOf(values, saved) : newConnectionOf(values)),
    fieldOf,
    check: ({ id }) => ({ id: saved ? undefined : whyReserved(id.trim()) }),
  });
  const draft = form.values;
  const change = (to: ConnectionEntry) => ({ params: { connection: to.id }, body: changeOf(draft, to) });
  const save = useMutation({
    mutationFn: () =>
      saved
        ? api('PATCH /connections/{connection}', change(saved))
        : api('POST /connections', { body: newConnectionOf(draft) }),
    // The page's Content-Security-Policy lists the storage endpoints, so the page must reload to get the new policy.
    onSuccess: ({ id }) => (saved ? location.reload() : location.assign(appPath(`/connections?added=${id}`))),
  });
  const test = useMutation({
    mutationFn: () =>
      saved
        ? api('POST /connections/{connection}/test', change(saved))
        : api('POST /connection-test', { body: newConnectionOf(draft) }),
  });
  const set = (fields: Partial<Draft>): void => {
    form.set(changedDraft(draft, fields, presets));
    test.reset();
  };
  const text: TextProps = (name) => ({
    ...form.field(name, /endpoint$/i.test(name) ? isUnfinishedAddress(draft[name]) : undefined),
    onChange: (value) => set({ [name]: value }),
  });
  const runTest = (element: HTMLFormElement | null): void => {
    if (element?.reportValidity())
      form.submit(element, () =>
        test.mutate(undefined, { onError: (error) => form.showServerError(element, error) }),
      );
  };
  const testError = test.error && form.errorForForm(test.error);
  const { note, addressing = 'path' } = presets.find(({ id }) => id === draft.provider) ?? {};

  return (
    <Form
      mutation={save}
      validation={form}
      action={saved ? 'Save' : 'Add connection'}
      onDone={onClose}
      onCancel={onClose}
    >
      {!saved && (
        <TextField
          label="Name"
          required
          autoFocus
          hint="The name appears in page addresses and grants, and cannot be changed later."
          {...text('id')}
        />
      )}
      <div className="grid grid-cols-[minmax(0,3fr)_minmax(0,2fr)] gap-x-3 gap-y-1.5">
        <SelectField
          label="Provider"
          options={presets.map(({ id, label }) => ({ value: id, label }))}
          {...text('provider')}
        />
        <TextField label="Region" required {...text('region')} />
        {note && <p className="col-span-2 text-xs text-muted">{note}</p>}
      </div>
      <TextField
        label="Endpoint"
        required
        inputMode="url"
        placeholder="https://s3.example.com"
        {...text('endpoint')}
      />
      <CredentialFields
        draft={draft}
        keeps={keepsStoredKeys(draft, saved)}
        editing={Boolean(saved)}
        text={text}
        onChange={set}
      />
      <CheckField
        label="Read-only"
        hint="Nobody can change anything through this connection, not even an admin."
        checked={draft.readOnly}
        onChange={(readOnly) => set({ readOnly })}
      />
      <CheckField
        label="Requester pays"
        hint="Allows access to requester-pays buckets. The account that owns these keys pays for every request and download, including those of shared links."
        checked={draft.requesterPays}
        onChange={(requesterPays) => set({ requesterPays })}
      />
      <div className="rounded-md border">
        <Disclosure
          title="Network and limited keys"
          open={Boolean(saved?.addressing ?? saved?.publicEndpoint ?? saved?.buckets ?? saved?.caCertificate)}
        >
          <SelectField
            label="Addressing style"
            options={[
              { value: 'preset', label: `Provider’s default: ${addressingLabels[addressing]}` },
              { value: 'path', label: addressingLabels.path },
              { value: 'virtual', label: addressingLabels.virtual },
            ]}
            {...form.field('addressing')}
            onChange={(chosen) => set({ addressing: chosen })}
          />
          <TextField
            label="Public endpoint"
            inputMode="url"
            hint="Needed only if browsers reach storage at a different address than Strata does."
            {...text('publicEndpoint')}
          />
          <LinesField
            label="Named buckets"
            hint="If the keys are not allowed to list buckets, enter one bucket or prefix on each line."
            placeholder={'reports\nbackups/team-a/'}
            {...text('buckets')}
          />
          <LinesField
            label="Private CA"
            hint="If a private certificate authority signed the server’s certificate, paste its certificate in PEM format."
            placeholder="-----BEGIN CERTIFICATE-----"
            {...text('caCertificate')}
          />
        </Disclosure>
      </div>
      <div className="flex items-center gap-3">
        <Button
          icon={Activity}
          pending={test.isPending}
          onClick={({ currentTarget }) => runTest(currentTarget.form)}
        >
          Test
        </Button>
        <p className="text-xs text-muted">The test does not save the connection or write to storage.</p>
      </div>
      {testError && <ErrorView error={testError} />}
      {test.data && <TestSteps result={test.data} onUseEndpoint={(endpoint) => set({ endpoint })} />}
    </Form>
  );
}

export function ConnectionDialog({ saved, onClose }: ConnectionDialogProps): ReactNode {
  const query = useQuery(presetsQuery);
  return (
    <Dialog title={saved ? `Edit ${saved.id}` : 'Add a connection'} onClose={onClose}>
      <Loaded query={query}>
        {(presets) => <ConnectionForm saved={saved} presets={presets} onClose={onClose} />}
      </Loaded>
    </Dialog>
  );
}
