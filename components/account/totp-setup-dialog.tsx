import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { CodeField, PasswordField } from '@/components/sign-in/password-fields';
import { Button, buttonClass } from '@/components/ui/button';
import { CopyField } from '@/components/ui/form/copy-field';
import { Form } from '@/components/ui/form/form';
import { Dialog } from '@/components/ui/overlay/dialog';
import { QrCode } from '@/components/ui/qr-code';
import { api } from '@/lib/client/api';

export function TotpSetupDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  const [code, setCode] = useState('');
  const begin = useMutation({ mutationFn: () => api('POST /me/totp', { body: { password } }) });
  const confirm = useAccessChange(() => api('POST /me/totp/confirm', { body: { code } }));
  const title = 'Set up two-step sign-in';

  if (!begin.data) {
    return (
      <Dialog title={title} description="First confirm that it is you." onClose={onClose}>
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
        description="Scan this with your authenticator app, or give it the secret."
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
  return (
    <Dialog
      title="Keep your recovery codes"
      description="Two-step sign-in is on. If you lose your device, each of these stands in for a code, once. They are not shown again."
      onClose={onClose}
    >
      <ul
        aria-label="Recovery codes"
        className="grid grid-cols-2 gap-1.5 rounded-md border bg-sunken p-3 text-center font-mono text-[13px]"
      >
        {recoveryCodes.map((recovery) => (
          <li key={recovery}>{recovery}</li>
        ))}
      </ul>
      <div className="flex justify-end gap-2">
        <a
          href={`data:text/plain,${encodeURIComponent(`${recoveryCodes.join('\n')}\n`)}`}
          download="strata-recovery-codes.txt"
          className={buttonClass()}
        >
          <Download />
          Download
        </a>
        <Button tone="primary" onClick={onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
