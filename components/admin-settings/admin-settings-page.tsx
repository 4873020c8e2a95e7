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
import { useKeptDraft } from './use-kept-draft';
import { WebhookCard } from './webhook-card';

function AdminSettingsForm({ saved }: { saved: AdminSettings }): ReactNode {
  const queryClient = useQueryClient();
  const form = useSchemaForm({
    values: draftOf(saved),
    schema: adminSettingsSchema,
    toRequest: settingsOf,
    check: ({ currency }) => ({
      currency: /[^A-Z]/.test(currency) ? 'Enter three letters, such as USD or EUR.' : undefined,
    }),
  });
  const { values: settings, set, status } = form;
  const change = changeOf(settings, saved);

  // When the settings are refetched, the fields that this admin has not changed follow them.
  const previous = useRef(saved);
  const follow = useEffectEvent((next: AdminSettings) => {
    const edited = changeOf(settings, previous.current);
    set(Object.fromEntries(Object.entries(draftOf(next)).filter(([name]) => !(name in edited))));
    previous.current = next;
  });
  useEffect(() => follow(saved), [saved]);
  useKeptDraft(Object.fromEntries(Object.entries(settings).filter(([name]) => name in change)), set);

  const save = useMutation({
    mutationFn: () => api('PATCH /rules', { body: change }),
    onSuccess: (now) => {
      queryClient.setQueryData(adminSettingsQuery.queryKey, now);
      toast.success('Saved the admin settings');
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
          label="Maximum retention, in days"
          placeholder="No limit"
          positive
          hint="Applies to everyone except admins. It prevents a mistyped year from locking data for a century."
          {...status('maxRetentionDays')}
          value={settings.maxRetentionDays ?? undefined}
          onChange={(days) => set({ maxRetentionDays: days ?? null })}
        />
        <CheckField
          label="Ask for an authenticator code before permanent changes"
          hint="Applies to permanent deletes, versioning changes and lifecycle rules that delete. API tokens and users without two-step sign-in can then no longer do these things."
          checked={settings.codeToDestroy}
          onChange={(codeToDestroy) => set({ codeToDestroy })}
        />
      </Card>
      <Card title="Sharing">
        <CheckField
          label="Allow links for people without an account"
          hint="While this is off, existing links do not work either."
          checked={settings.sharing}
          onChange={(sharing) => set({ sharing })}
        />
        <NumberField
          label="Maximum lifetime of a new link, in days"
          placeholder="No limit"
          positive
          {...status('maxShareDays')}
          value={settings.maxShareDays ?? undefined}
          onChange={(days) => set({ maxShareDays: days ?? null })}
        />
        <CheckField
          label="Require a password on new links"
          hint="Presigned links cannot have a password, so nobody can create them while this is on."
          checked={settings.sharePasswords}
          onChange={(sharePasswords) => set({ sharePasswords })}
        />
      </Card>
      <Card title="Prices for cost estimates">
        <PriceFields form={form} />
      </Card>
    </Form>
  );
}

export function AdminSettingsPage(): ReactNode {
  const query = useQuery(adminSettingsQuery);
  return (
    <AdminsOnly title="Admin settings">
      <PageHeader>
        <h1>Admin settings</h1>
      </PageHeader>
      <PageBody label="All admin settings" className="max-w-2xl">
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
