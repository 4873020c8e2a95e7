'use client';

import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import { toast } from 'sonner';
import { AdminsOnly } from '@/components/context/admins-only';
import { adminSettingsQuery } from '@/components/context/queries';
import { CheckField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { NumberField } from '@/components/ui/form/number-field';
import { useSchemaForm } from '@/components/ui/form/use-schema-form';
import { Card } from '@/components/ui/layout/card';
import { PageBody } from '@/components/ui/layout/page-body';
import { PageHeader } from '@/components/ui/layout/page-header';
import { Loaded } from '@/components/ui/loaded';
import { api } from '@/lib/client/api';
import { type AdminSettings, adminSettingsSchema } from '@/lib/model/schemas/admin-settings';
import { PriceFields } from './price-fields';
import { changeOf, draftOf, settingsOf } from './settings-draft';
import { WebhookCard } from './webhook-card';

function AdminSettingsForm({ saved }: { saved: AdminSettings }): ReactNode {
  const queryClient = useQueryClient();
  const form = useSchemaForm({
    values: draftOf(saved),
    schema: adminSettingsSchema,
    toRequest: settingsOf,
    check: ({ currency }) => ({
      currency: /[^A-Z]/.test(currency) ? 'Give three letters, such as USD or EUR.' : undefined,
    }),
  });
  const { values: rules, set, status } = form;
  const change = changeOf(rules, saved);

  // When the settings are refetched, the fields that this admin has not changed follow them.
  const previous = useRef(saved);
  const follow = useEffectEvent((next: AdminSettings) => {
    const edited = changeOf(rules, previous.current);
    set(Object.fromEntries(Object.entries(draftOf(next)).filter(([name]) => !(name in edited))));
    previous.current = next;
  });
  useEffect(() => follow(saved), [saved]);

  const save = useMutation({
    mutationFn: () => api('PATCH /rules', { body: change }),
    onSuccess: (now) => {
      queryClient.setQueryData(adminSettingsQuery.queryKey, now);
      toast.success('Saved the rules');
    },
  });
  return (
    <Form
      mutation={save}
      validation={form}
      action="Save"
      blockedBy={Object.keys(change).length > 0 ? undefined : 'Nothing has been changed yet.'}
    >
      <Card title="Protection">
        <NumberField
          label="Longest retention, in days"
          placeholder="No limit"
          positive
          hint="For everyone but admins, so that a mistyped year cannot lock data for a century."
          {...status('maxRetentionDays')}
          value={rules.maxRetentionDays ?? undefined}
          onChange={(days) => set({ maxRetentionDays: days ?? null })}
        />
        <CheckField
          label="Ask for a fresh code before anything is destroyed"
          hint="From an authenticator app: for permanent deletion, versioning changes, and lifecycle rules that delete. Tokens, and people without an app, then cannot do these."
          checked={rules.codeToDestroy}
          onChange={(codeToDestroy) => set({ codeToDestroy })}
        />
      </Card>
      <Card title="Sharing">
        <CheckField
          label="Allow links for people without an account"
          hint="Turning this off also stops the shares that exist, until it is on again."
          checked={rules.sharing}
          onChange={(sharing) => set({ sharing })}
        />
        <NumberField
          label="Longest life of a new link, in days"
          placeholder="No limit"
          positive
          {...status('maxShareDays')}
          value={rules.maxShareDays ?? undefined}
          onChange={(days) => set({ maxShareDays: days ?? null })}
        />
        <CheckField
          label="Require a password on new links"
          hint="Plain presigned links cannot have one, so they are then refused."
          checked={rules.sharePasswords}
          onChange={(sharePasswords) => set({ sharePasswords })}
        />
      </Card>
      <Card title="Prices, for cost estimates">
        <PriceFields form={form} />
      </Card>
    </Form>
  );
}

export function AdminSettingsPage(): ReactNode {
  const query = useQuery(adminSettingsQuery);
  return (
    <AdminsOnly title="Rules">
      <PageHeader>
        <h1>Rules</h1>
      </PageHeader>
      <PageBody label="All rules" className="max-w-2xl">
        <Loaded query={query}>
          {(saved) => (
            <>
              <AdminSettingsForm saved={saved} />
              <WebhookCard />
            </>
          )}
        </Loaded>
      </PageBody>
    </AdminsOnly>
  );
}
