import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { api } from '@/lib/client/api';
import { isProblem } from '@/lib/model/problem';
import { CodeField, PasswordField } from './password-fields';

interface SignInFormProps {
  /** Set when the user is already known: the page holds their drafts, or they have just set a password. */
  knownUser?: { email: string; totp: boolean };
  onDone: () => void;
}

export function SignInForm({ knownUser, onDone }: SignInFormProps): ReactNode {
  const [email, setEmail] = useState(knownUser?.email ?? '');
  const [password, setPassword] = useState('');
  const [code, setCode] = useState('');
  const [asked, setAsked] = useState(false);
  const signIn = useMutation({
    mutationFn: () => api('POST /sign-in', { body: { email, password, code: code || undefined } }),
    onError: (error) => isProblem(error, 'code-required') && setAsked(true),
  });
  // A request for the code is the next step of signing in, so it is not shown as an error.
  const error = isProblem(signIn.error, 'code-required') ? null : signIn.error;
  return (
    <Form mutation={{ ...signIn, error }} action="Sign in" wide onDone={onDone}>
      <TextField
        label="Email"
        type="email"
        autoComplete="username"
        required
        autoFocus={!knownUser}
        readOnly={Boolean(knownUser)}
        value={email}
        onChange={(next) => {
          setEmail(next);
          setAsked(false);
        }}
      />
      <PasswordField
        label="Password"
        autoFocus={Boolean(knownUser)}
        value={password}
        onChange={setPassword}
      />
      {(asked || knownUser?.totp) && (
        <CodeField
          label="Code"
          hint="Enter the code from your authenticator app, or one of your recovery codes."
          autoFocus={asked}
          required={asked}
          value={code}
          onChange={setCode}
        />
      )}
    </Form>
  );
}
