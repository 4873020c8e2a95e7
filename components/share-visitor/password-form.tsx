import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { api } from '@/lib/client/api';

export function PasswordForm({ token, onDone }: { token: string; onDone: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  const unlock = useMutation({
    mutationFn: () => api('POST /s/{token}/unlock', { params: { token }, body: { password } }),
  });
  return (
    <Form mutation={unlock} action="Open" wide onDone={onDone}>
      <TextField
        label="Password"
        type="password"
        required
        autoFocus
        maxLength={256}
        value={password}
        onChange={setPassword}
      />
    </Form>
  );
}
