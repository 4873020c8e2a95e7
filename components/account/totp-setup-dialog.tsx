import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { CodeField, PasswordField } from '@/components/sign-in/password-fields';
import { CopyField } from '@/components/ui/form/copy-field';
import { Form } from '@/components/ui/form/form';
import { Dialog } from '@/components/ui/overlay/dialog';
import { QrCode } from '@/components/ui/qr-code';
import { api } from '@/lib/client/api';
import { RecoveryCodesDialog } from './recovery-codes';

export function TotpSetupDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  const [code, setCode] = useState('');
  const begin = useMutation({ mutationFn: () => api('POST /me/totp', { body: { password } }) });
  const confirm = useAccessChange(() => api('POST /me/totp/confirm', { body: { code } }));
  const title = 'Set up two-step sign-in';

  if (!begin.data) {
    return (
      <Dialog title={title} description="Enter your password to continue." onClose={onClose}>
        <Form mutation={begin} action="Continue" onCancel={onClose}>
          <PasswordField label="Password" value={password} onChange={setPassword} />
        </Form>
      </Dialog>
    );
  }
  const { uri, recoveryCodes } = begin.data;
  const secret = new URLSearchParams(uri.split('?')[1]).get('secret') ?? '';
  if (!confirm.isSuccess) {
    return (
      <Dialog
        title={title}
        description="Scan the QR code with your authenticator app, or type the secret into the app."
        onClose={onClose}
      >
        <div className="flex items-center gap-4">
          <QrCode value={uri} title="QR code of the secret" />
          {/* The whole secret is shown, for typing into another device. */}
          <p aria-hidden className="font-mono text-[13px] leading-6 text-secondary">
            {secret.match(/.{1,4}/g)?.join(' ')}
          </p>
        </div>
        <CopyField label="Secret" value={secret} />
        <Form mutation={confirm} action="Turn on" onCancel={onClose}>
          <CodeField
            label="Code"
            hint="The six digits that the app shows now."
            required
            autoFocus
            value={code}
            onChange={setCode}
          />
        </Form>
      </Dialog>
    );
  }
  return <RecoveryCodesDialog codes={recoveryCodes} result="Two-step sign-in is on." onClose={onClose} />;
}
