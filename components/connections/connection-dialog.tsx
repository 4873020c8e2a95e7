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
import { Loaded } from '@/components/ui/loaded';
import { Dialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import type { ConnectionEntry, Preset } from '@/lib/model/schemas/connection';
import {
  changedDraft,
  changeOf,
  type Draft,
  draftOf,
  keepsStoredKeys,
  newConnectionOf,
  whyBadAddress,
  whyBadName,
} from './connection-draft';
import { CredentialFields } from './credential-fields';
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
  const [draft, setDraft] = useState(draftOf(saved));
  const change = (to: ConnectionEntry) => ({ params: { connection: to.id }, body: changeOf(draft, to) });
  const save = useMutation({
    mutationFn: () =>
      saved
        ? api('PATCH /connections/{connection}', change(saved))
        : api('POST /connections', { body: newConnectionOf(draft) }),
    // The page's Content-Security-Policy lists the storage endpoints, so the page must reload to get the new policy.
    onSuccess: () => location.reload(),
  });
  const test = useMutation({
    mutationFn: () =>
      saved
        ? api('POST /connections/{connection}/test', change(saved))
        : api('POST /connection-test', { body: newConnectionOf(draft) }),
  });
  const set = (fields: Partial<Draft>): void => {
    setDraft(changedDraft(draft, fields, presets));
    test.reset();
  };
  const note = presets.find(({ id }) => id === draft.provider)?.note;

  return (
    <Form mutation={save} action={saved ? 'Save' : 'Add connection'} onDone={onClose} onCancel={onClose}>
      {!saved && (
        <TextField
          label="Name"
          required
          autoFocus
          hint="It appears in addresses and grants, and cannot be changed."
          problem={whyBadName(draft.id)}
          value={draft.id}
          onChange={(id) => set({ id })}
        />
      )}
      <div className="grid grid-cols-[minmax(0,3fr)_minmax(0,2fr)] gap-x-3 gap-y-1.5">
        <SelectField
          label="Provider"
          options={presets.map(({ id, label }) => ({ value: id, label }))}
          value={draft.provider}
          onChange={(provider) => set({ provider })}
        />
        <TextField label="Region" required value={draft.region} onChange={(region) => set({ region })} />
        {note && <p className="col-span-2 text-xs text-muted">{note}</p>}
      </div>
      <TextField
        label="Endpoint"
        required
        inputMode="url"
        placeholder="https://s3.example.com"
        problem={whyBadAddress(draft.endpoint)}
        value={draft.endpoint}
        onChange={(endpoint) => set({ endpoint })}
      />
      <CredentialFields
        draft={draft}
        keeps={keepsStoredKeys(draft, saved)}
        editing={Boolean(saved)}
        onChange={set}
      />
      <CheckField
        label="Read-only"
        hint="Nobody changes anything through it, not even an admin."
        checked={draft.readOnly}
        onChange={(readOnly) => set({ readOnly })}
      />
      <div className="rounded-md border">
        <Disclosure
          title="Network and limited keys"
          open={Boolean(saved?.publicEndpoint ?? saved?.buckets ?? saved?.caCertificate)}
        >
          <TextField
            label="Public endpoint"
            inputMode="url"
            hint="For links and uploads, if browsers reach storage at another address."
            problem={whyBadAddress(draft.publicEndpoint)}
            value={draft.publicEndpoint}
            onChange={(publicEndpoint) => set({ publicEndpoint })}
          />
          <LinesField
            label="Named buckets"
            hint="For keys that may not list: one bucket or prefix on each line."
            placeholder={'reports\nbackups/team-a/'}
            value={draft.buckets}
            onChange={(buckets) => set({ buckets })}
          />
          <LinesField
            label="Private CA"
            hint="The certificate, in PEM, of the authority that signed the server’s."
            placeholder="-----BEGIN CERTIFICATE-----"
            value={draft.caCertificate}
            onChange={(caCertificate) => set({ caCertificate })}
          />
        </Disclosure>
      </div>
      <div className="flex items-center gap-3">
        <Button
          icon={Activity}
          pending={test.isPending}
          onClick={({ currentTarget }) => currentTarget.form?.reportValidity() && test.mutate()}
        >
          Test
        </Button>
        <p className="text-xs text-muted">Saves nothing and writes nothing.</p>
      </div>
      {test.error && <ErrorView error={test.error} />}
      {test.data && <TestSteps result={test.data} />}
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
