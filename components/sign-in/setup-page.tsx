'use client';

import { useMutation, useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { LinkButton } from '@/components/ui/link-button';
import { Notice } from '@/components/ui/notice';
import { api } from '@/lib/client/api';
import { enterConsole } from './enter-console';
import { NewPasswordField } from './password-fields';
import { setupQuery } from './queries';

export function SetupPage(): ReactNode {
  const token = useSearchParams().get('token') ?? '';
  const { data: setup } = useQuery(setupQuery);
  const [name, setName] = useState('');
  const [email, setEmail] = useState('');
  const [password, setPassword] = useState('');
  const create = useMutation({
    mutationFn: () => api('POST /setup', { body: { token, name, email, password } }),
  });

  if (setup?.needed === false) {
    return (
      <StandalonePage
        title="Already set up"
        description="This console already has an admin, so the set-up link no longer works."
      >
        <LinkButton href="/sign-in" tone="primary">
          Sign in
        </LinkButton>
      </StandalonePage>
    );
  }
  return (
    <StandalonePage
      title="Create the admin"
      description="This account can do everything in the console. The link works once."
    >
      {token ? (
        <Form mutation={create} action="Create admin" wide onDone={() => enterConsole('/')}>
          <TextField
            label="Name"
            autoComplete="name"
            autoCapitalize="words"
            required
            autoFocus
            value={name}
            onChange={setName}
          />
          <TextField
            label="Email"
            type="email"
            autoComplete="username"
            required
            value={email}
            onChange={setEmail}
          />
          <NewPasswordField label="Password" value={password} onChange={setPassword} />
        </Form>
      ) : (
        <Notice tone="notice">
          This address is incomplete. Open the full link that Strata printed when it started.
        </Notice>
      )}
    </StandalonePage>
  );
}
