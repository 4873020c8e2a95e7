'use client';

import { useMutation, useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { StandalonePage } from '@/components/ui/layout/standalone-page';
import { LinkButton } from '@/components/ui/link-button';
import { Loaded } from '@/components/ui/loaded';
import { api } from '@/lib/client/api';
import { isProblem } from '@/lib/model/problem';
import { enterConsole } from './enter-console';
import { NewPasswordField } from './password-fields';
import { SignInForm } from './sign-in-form';

/** The page that an invitation link or a password reset link opens. */
export function SetPasswordPage(): ReactNode {
  const token = useSearchParams().get('token') ?? '';
  const [password, setPassword] = useState('');
  const link = useQuery({
    queryKey: ['password-link', token],
    queryFn: ({ signal }) => api('GET /password-link', { query: { token }, signal }),
    staleTime: Infinity,
  });
  const redeem = useMutation({
    mutationFn: () => api('POST /password-link', { body: { token, password } }),
    onSuccess: ({ signedIn }) => signedIn && enterConsole('/'),
  });

  if (link.data && redeem.data?.signedIn === false) {
    return (
      <StandalonePage title="Your password is set" description="Sign in with it to finish.">
        <SignInForm
          knownUser={{ email: link.data.email, totp: link.data.totp }}
          onDone={() => enterConsole('/')}
        />
      </StandalonePage>
    );
  }
  if (isProblem(link.error, 'gone', 'invalid')) {
    return (
      <StandalonePage title="This link no longer works" description={link.error.message}>
        <LinkButton href="/sign-in" tone="primary">
          Sign in
        </LinkButton>
      </StandalonePage>
    );
  }
  return (
    <StandalonePage
      title={link.data?.invitation ? `Welcome, ${link.data.name}` : 'Set your password'}
      description={
        link.data &&
        (link.data.invitation
          ? 'Choose a password to join this console.'
          : 'You will be signed out on all other devices.')
      }
    >
      <Loaded query={link}>
        {({ email }) => (
          <Form mutation={redeem} action="Set password" wide>
            <TextField
              label="Email"
              autoComplete="username"
              readOnly
              value={email}
              onChange={() => undefined}
            />
            <NewPasswordField label="New password" autoFocus value={password} onChange={setPassword} />
          </Form>
        )}
      </Loaded>
    </StandalonePage>
  );
}
