import { KeyRound, Smartphone } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { useAccessChange } from '@/components/grants/use-access-change';
import { NewPasswordField, PasswordField } from '@/components/sign-in/password-fields';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/layout/facts';
import { Item, Items } from '@/components/ui/layout/items';
import { Confirm } from '@/components/ui/overlay/confirm';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { RecoveryCodesItem } from './recovery-codes';
import { TotpSetupDialog } from './totp-setup-dialog';

function ChangePasswordDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [currentPassword, setCurrent] = useState('');
  const [newPassword, setNew] = useState('');
  const change = useAccessChange(() => api('PUT /me/password', { body: { currentPassword, newPassword } }), {
    done: 'Changed your password',
  });
  return (
    <FormDialog
      title="Change your password"
      description="You will be signed out on all other devices."
      mutation={change}
      action="Change password"
      onClose={onClose}
    >
      <PasswordField label="Current password" value={currentPassword} onChange={setCurrent} />
      <NewPasswordField label="New password" value={newPassword} onChange={setNew} />
    </FormDialog>
  );
}

function TotpOffDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  const turnOff = useAccessChange(() => api('POST /me/totp/disable', { body: { password } }), {
    done: 'Turned off two-step sign-in',
  });
  return (
    <Confirm
      title="Turn off two-step sign-in?"
      description="You will sign in with only your password. Your recovery codes will stop working, and you will be signed out on all other devices."
      mutation={turnOff}
      action="Turn off"
      onClose={onClose}
    >
      <PasswordField label="Password" value={password} onChange={setPassword} />
    </Confirm>
  );
}

export function MySecurity(): ReactNode {
  const { signIn, totp } = useMe();
  const [dialog, setDialog] = useState<'password' | 'totp-on' | 'totp-off'>();
  const close = (): void => setDialog(undefined);
  const elsewhere = signIn === 'sso' ? 'Your identity provider manages this.' : undefined;
  return (
    <Section title="Signing in">
      <Items label="Signing in">
        <Item
          icon={KeyRound}
          title="Password"
          note={elsewhere ?? 'If you forget it, an admin can give you a reset link.'}
        >
          <Button small blockedBy={elsewhere} onClick={() => setDialog('password')}>
            Change
          </Button>
        </Item>
        <Item
          icon={Smartphone}
          title={
            <>
              Two-step sign-in{' '}
              {!elsewhere && <Badge tone={totp ? 'accent' : 'neutral'}>{totp ? 'On' : 'Off'}</Badge>}
            </>
          }
          note={elsewhere ?? 'Asks for a code from an authenticator app (TOTP) after your password.'}
        >
          <Button small blockedBy={elsewhere} onClick={() => setDialog(totp ? 'totp-off' : 'totp-on')}>
            {totp ? 'Turn off' : 'Set up'}
          </Button>
        </Item>
        {totp && <RecoveryCodesItem />}
      </Items>
      {dialog === 'password' && <ChangePasswordDialog onClose={close} />}
      {dialog === 'totp-on' && <TotpSetupDialog onClose={close} />}
      {dialog === 'totp-off' && <TotpOffDialog onClose={close} />}
    </Section>
  );
}
