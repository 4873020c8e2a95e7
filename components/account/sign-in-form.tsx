import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { api } from '@/lib/client/api';

interface SignInFormProps {
  /** Whose sign-in is being renewed. The page holds their drafts and uploads, so it cannot be changed. */
  renewing?: string;
  onDone: () => void;
}

export function SignInForm({ renewing, onDone }: SignInFormProps): ReactNode {
  const [email, setEmail] = useState(renewing ?? '');
  const [password, setPassword] = useState('');
  const signIn = useMutation({ mutationFn: () => api('POST /sign-in', { body: { email, password } }) });
  return (
    <Form mutation={signIn} action="Sign in" wide onDone={onDone}>
      <TextField
        label="Email"
        type="email"
        autoComplete="username"
        required
        autoFocus={!renewing}
        readOnly={Boolean(renewing)}
        value={email}
        onChange={setEmail}
      />
      <TextField
        label="Password"
        type="password"
        autoComplete="current-password"
        required
        autoFocus={Boolean(renewing)}
        value={password}
        onChange={setPassword}
      />
    </Form>
  );
}
