import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { api } from '@/lib/client/api';
import { isProblem } from '@/lib/model/problem';
import { CodeField, PasswordField } from './password-fields';

interface SignInFormProps {
  /** Who is signing in, where that is settled: the page holds their drafts, or they have just set a password. */
  known?: { email: string; totp: boolean };
  onDone: () => void;
}

export function SignInForm({ known, onDone }: SignInFormProps): ReactNode {
  const [email, setEmail] = useState(known?.email ?? '');
  const [password, setPassword] = useState('');
  const [code, setCode] = useState('');
  const [asked, setAsked] = useState(false);
  const signIn = useMutation({
    mutationFn: () => api('POST /sign-in', { body: { email, password, code: code || undefined } }),
    onError: (error) => isProblem(error, 'code-required') && setAsked(true),
  });
  // Being asked for the code is the next step, and no failure.
  const error = isProblem(signIn.error, 'code-required') ? null : signIn.error;
  return (
    <Form mutation={{ ...signIn, error }} action="Sign in" wide onDone={onDone}>
      <TextField
        label="Email"
        type="email"
        autoComplete="username"
        required
        autoFocus={!known}
        readOnly={Boolean(known)}
        value={email}
        onChange={(next) => {
          setEmail(next);
          setAsked(false);
        }}
      />
      <PasswordField label="Password" autoFocus={Boolean(known)} value={password} onChange={setPassword} />
      {(asked || known?.totp) && (
        <CodeField
          label="Code"
          hint="From your authenticator app, or one of your recovery codes."
          autoFocus={asked}
          required={asked}
          value={code}
          onChange={setCode}
        />
      )}
    </Form>
  );
}
