import { useQuery } from '@tanstack/react-query';
import { KeyRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { CopyField } from '@/components/ui/form/copy-field';
import { Tabs } from '@/components/ui/layout/tabs';
import { Loaded } from '@/components/ui/loaded';
import { Dialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { clients, type StoreAccess } from './local-store-clients';
import { Snippet } from './snippet';

function Settings({ access }: { access: StoreAccess }): ReactNode {
  const [client, setClient] = useState<(typeof clients)[number]['id']>('aws');
  const tabs = clients.map(({ id, label, where, settings }) => ({
    id,
    label,
    content: <Snippet label={where} text={settings(access)} />,
  }));
  return (
    <div className="grid grid-cols-1 gap-x-6 gap-y-4 md:grid-cols-[2fr_3fr]">
      <div className="grid grid-cols-1 content-start gap-3">
        <CopyField label="Endpoint" value={access.endpoint} />
        <CopyField label="Access key" value={access.accessKeyId} />
        <CopyField label="Secret key" value={access.secretAccessKey} />
        <p className="text-xs text-muted">
          The store listens only on the machine that runs Strata. From another, reach it through an SSH tunnel
          or a proxy.
        </p>
      </div>
      <Tabs label="Client" tabs={tabs} value={client} onChange={setClient} />
    </div>
  );
}

function SettingsDialog({ onClose }: { onClose: () => void }): ReactNode {
  // Each reading is an audit entry, and the secret leaves memory with the dialog.
  const access = useQuery({
    queryKey: ['local-store'],
    queryFn: () => api('GET /local-store', {}),
    staleTime: Infinity,
    gcTime: 0,
  });
  return (
    <Dialog
      roomy
      title="Use the local store from other clients"
      description="These keys open every bucket in the store. Strata’s grants and audit log do not see what is done with them."
      onClose={onClose}
    >
      <Loaded query={access}>{(data) => <Settings access={data} />}</Loaded>
    </Dialog>
  );
}

export function ClientSettingsButton(): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon={KeyRound} onClick={() => setOpen(true)}>
        Client settings
      </Button>
      {open && <SettingsDialog onClose={() => setOpen(false)} />}
    </>
  );
}
