import { useQuery } from '@tanstack/react-query';
import { Download, LifeBuoy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useAccessChange } from '@/components/grants/use-access-change';
import { PasswordField } from '@/components/sign-in/password-fields';
import { Badge } from '@/components/ui/badge';
import { Button, buttonClass } from '@/components/ui/button';
import { Form } from '@/components/ui/form/form';
import { Item } from '@/components/ui/layout/items';
import { Dialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { recoveryCodesQuery } from './queries';

interface RecoveryCodesProps {
  codes: string[];
  /** A sentence about what has just happened. */
  result: string;
  onClose: () => void;
}

export function RecoveryCodesDialog({ codes, result, onClose }: RecoveryCodesProps): ReactNode {
  return (
    <Dialog
      title="Save your recovery codes"
      description={`${result} If you lose your device, you can sign in with one of these codes. Each works once, and they are not shown again.`}
      onClose={onClose}
    >
      <ul
        aria-label="Recovery codes"
        className="grid grid-cols-2 gap-1.5 rounded-md border bg-sunken p-3 text-center font-mono text-[13px]"
      >
        {codes.map((recovery) => (
          <li key={recovery}>{recovery}</li>
        ))}
      </ul>
      <div className="flex justify-end gap-2">
        <a
          href={`data:text/plain,${encodeURIComponent(`${codes.join('\n')}\n`)}`}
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

function RenewDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  const renew = useAccessChange(() => api('POST /me/recovery-codes', { body: { password } }));
  if (renew.data)
    return (
      <RecoveryCodesDialog
        codes={renew.data.recoveryCodes}
        result="Your old codes no longer work."
        onClose={onClose}
      />
    );
  return (
    <Dialog
      title="Create new recovery codes"
      description="Your current recovery codes will stop working."
      onClose={onClose}
    >
      <Form mutation={renew} action="Create new codes" onCancel={onClose}>
        <PasswordField label="Password" value={password} onChange={setPassword} />
      </Form>
    </Dialog>
  );
}

const fewCodes = 3;

export function RecoveryCodesItem(): ReactNode {
  const left = useQuery(recoveryCodesQuery).data?.left;
  const [renewing, setRenewing] = useState(false);
  return (
    <Item
      icon={LifeBuoy}
      title={
        <>
          Recovery codes{' '}
          {left !== undefined && (
            <Badge tone={left <= fewCodes ? 'notice' : 'neutral'}>{`${left} left`}</Badge>
          )}
        </>
      }
      note="Each code signs you in once if you do not have your authenticator app."
    >
      <Button small onClick={() => setRenewing(true)}>
        Renew
      </Button>
      {renewing && <RenewDialog onClose={() => setRenewing(false)} />}
    </Item>
  );
}
