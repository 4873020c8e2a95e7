import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { useMe } from '@/components/context/current-user';
import { blankGrant, GrantFields, whyIncomplete } from '@/components/grants/grant-fields';
import { GrantItem } from '@/components/grants/grant-item';
import { grantLabel } from '@/components/grants/labels';
import { useAccessChange } from '@/components/grants/use-access-change';
import { Button } from '@/components/ui/button';
import { CopyField } from '@/components/ui/form/copy-field';
import { ChoiceField, TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Items } from '@/components/ui/layout/items';
import { Dialog } from '@/components/ui/overlay/dialog';
import { exactTime } from '@/components/ui/time';
import { api, apiUrl } from '@/lib/client/api';
import { type Grant, holdsGrant, isSameGrant } from '@/lib/model/access';
import { displayNameSchema, newGrantSchema } from '@/lib/model/schemas/team';
import { dayMs } from '@/lib/model/time';

const lifetimes = [7, 30, 90, 365].map((value) => ({
  value,
  label: value === 365 ? '1 year' : `${value} days`,
}));

const tokenSchema = z.object({ name: displayNameSchema, grants: z.array(newGrantSchema) });

interface TokenDraft {
  name: string;
  days: number;
  /** The scopes that are already added. */
  earlier: Grant[];
  /** The scope in the fields. */
  grant: Grant;
}

/** An additional scope that was left blank is ignored. */
function grantsOf({ earlier, grant }: TokenDraft): Grant[] {
  const blank = grant.role === blankGrant.role && !grant.connection && !grant.bucket && !grant.prefix;
  return earlier.length > 0 && blank ? earlier : [...earlier, grant];
}

/** An example request that this grant allows. */
function curlExample(token: string, { connection, bucket, prefix }: Grant): string {
  const path = bucket
    ? apiUrl('GET /connections/{connection}/buckets/{bucket}/objects', {
        params: { connection, bucket },
        query: { prefix },
      })
    : apiUrl('GET /connections/{connection}/buckets', { params: { connection } });
  return `curl -H 'Authorization: Bearer ${token}' \\\n  '${location.origin}${path.replaceAll("'", '%27')}'`;
}

export function NewTokenDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { access } = useMe();
  const whyNotHeld = (wanted: Grant): string | undefined =>
    holdsGrant(access, wanted)
      ? undefined
      : `You are not ${grantLabel(wanted)}, and a token cannot have more access than you.`;
  const form = useSchemaForm<TokenDraft>({
    values: {
      name: '',
      days: 90,
      earlier: [],
      grant: { ...(access.grants[0] ?? blankGrant), role: 'viewer' },
    },
    schema: tokenSchema,
    toRequest: (values) => ({ name: values.name, grants: grantsOf(values) }),
    fieldOf: (path) => path.replace(/^grants\.\d+/, 'grant'),
    check: ({ grant }) => ({ 'grant.role': whyIncomplete(grant) ? undefined : whyNotHeld(grant) }),
  });
  const { name, days, earlier, grant } = form.values;
  const grants = grantsOf(form.values);
  const create = useAccessChange(() =>
    api('POST /tokens', {
      body: { name, grants, expiresAt: new Date(Date.now() + days * dayMs).toISOString() },
    }),
  );
  const whyNot = (wanted: Grant): string | undefined =>
    whyIncomplete(wanted) ??
    whyNotHeld(wanted) ??
    (earlier.some((other) => other !== wanted && isSameGrant(other, wanted))
      ? 'The token already has this scope.'
      : undefined) ??
    newGrantSchema.safeParse(wanted).error?.issues[0]?.message;

  if (create.data) {
    const { token, expiresAt } = create.data;
    return (
      <Dialog
        key="made"
        title="Copy your token"
        description={`The token is not shown again. It works until ${exactTime(expiresAt)}.`}
        onClose={onClose}
      >
        <CopyField label="Token" value={token} autoFocus />
        <figure className="grid grid-cols-1 gap-1.5">
          <figcaption className="text-[13px] font-medium">Try it</figcaption>
          <pre className="rounded-md border bg-sunken p-3 font-mono text-xs leading-5 break-all whitespace-pre-wrap text-secondary select-all">
            {curlExample(token, earlier[0] ?? grant)}
          </pre>
        </figure>
        <Button className="justify-self-end" onClick={onClose}>
          Done
        </Button>
      </Dialog>
    );
  }
  return (
    <Dialog title="Create a token" onClose={onClose}>
      <Form
        mutation={create}
        validation={form}
        action="Create token"
        blockedBy={grants.map(whyNot).find(Boolean)}
        onCancel={onClose}
      >
        <TextField label="Name" placeholder="For example, Nightly backup" required {...form.field('name')} />
        <ChoiceField
          label="Expires in"
          options={lifetimes}
          value={days}
          onChange={(chosen) => form.set({ days: chosen })}
        />
        {earlier.length > 0 && (
          <Items label="Scopes">
            {earlier.map((held, index) => (
              <GrantItem key={index} grant={held}>
                <Button
                  tone="quiet"
                  small
                  icon={X}
                  label={`Remove ${grantLabel(held)}`}
                  onClick={() => form.set({ earlier: earlier.toSpliced(index, 1) })}
                />
              </GrantItem>
            ))}
          </Items>
        )}
        <GrantFields
          grant={grant}
          status={(field) => form.status(`grant.${field}`)}
          onChange={(changed) => form.set({ grant: changed })}
        />
        <Button
          small
          icon={Plus}
          className="justify-self-start"
          blockedBy={whyNot(grant)}
          onClick={() => form.set({ earlier: [...earlier, grant], grant: blankGrant })}
        >
          Add another scope
        </Button>
      </Form>
    </Dialog>
  );
}
