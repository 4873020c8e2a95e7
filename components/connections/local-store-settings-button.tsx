import { useQuery } from '@tanstack/react-query';
import { Copy, KeyRound } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { toast } from 'sonner';
import { Button } from '@/components/ui/button';
import { CopyField } from '@/components/ui/form/copy-field';
import { Tabs } from '@/components/ui/layout/tabs';
import { Loaded } from '@/components/ui/loaded';
import { Dialog } from '@/components/ui/overlay/dialog';
import { api } from '@/lib/client/api';
import { clients, type StoreAccess } from './local-store-clients';

/** Read-only text with a button that copies it. */
function Snippet({ label, text }: { label: string; text: string }): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  function copy(): void {
    area.current?.select();
    // Pages on plain HTTP have no `navigator.clipboard`, but may still copy a selection.
    if (document.execCommand('copy')) toast.success('Copied to the clipboard');
    else toast.error('The browser refused to copy. The text is selected: copy it with the keyboard.');
  }
  return (
    <div className="grid grid-cols-1 gap-2 px-0.5 pt-3">
      <div className="flex items-center justify-between gap-2 text-[13px] font-medium">
        {label}
        <Button small icon={Copy} onClick={copy}>
          Copy settings
        </Button>
      </div>
      <textarea
        ref={area}
        aria-label={label}
        readOnly
        wrap="off"
        rows={12}
        value={text}
        className="resize-none rounded-md border bg-sunken p-3 font-mono text-xs leading-5"
      />
    </div>
  );
}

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
          The store listens only on the machine that runs Strata. From another machine, reach it through an
          SSH tunnel or a proxy.
        </p>
      </div>
      <Tabs label="Client" tabs={tabs} value={client} onChange={setClient} />
    </div>
  );
}

function SettingsDialog({ onClose }: { onClose: () => void }): ReactNode {
  // Each request is audited, so it is not repeated. The secret leaves the cache when the dialog closes.
  const access = useQuery({
    queryKey: ['local-store'],
    queryFn: () => api('GET /local-store', {}),
    staleTime: Infinity,
    gcTime: 0,
  });
  return (
    <Dialog
      large
      title="Use the local store from other clients"
      description="These keys open every bucket in the store. Strata’s grants do not apply to them, and their use is not recorded in the audit log."
      onClose={onClose}
    >
      <Loaded query={access}>{(data) => <Settings access={data} />}</Loaded>
    </Dialog>
  );
}

export function LocalStoreSettingsButton(): ReactNode {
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
