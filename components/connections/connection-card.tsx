import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Activity, FlaskConical, Pencil, Trash2 } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { ErrorView } from '@/components/ui/error-view';
import { Fact, Facts } from '@/components/ui/layout/facts';
import { Notice } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { Time } from '@/components/ui/time';
import { FirstScanOffer } from '@/components/usage/first-scan-offer';
import { api } from '@/lib/client/api';
import { whyNotEditable } from '@/lib/model/connections/connection-rules';
import type { ConnectionEntry } from '@/lib/model/schemas/connection';
import { ConnectionDialog } from './connection-dialog';
import { ConnectionHeading } from './connection-heading';
import { addressingLabels } from './labels';
import { LocalStoreSettingsButton } from './local-store-settings-button';
import { ProbeDialog } from './probe-dialog';
import { TestSteps } from './test-steps';

function RemoveDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const queryClient = useQueryClient();
  const remove = useMutation({
    mutationFn: () => api('DELETE /connections/{connection}', { params: { connection: id } }),
    onSuccess: () => {
      toast.success(`Removed the connection ${id}`);
      return queryClient.invalidateQueries({ queryKey: ['connections'] });
    },
  });
  return (
    <Confirm
      title={`Remove ${id}?`}
      description="Strata permanently deletes its keys and all grants on it, revokes its shared links, and can no longer resume its uploads. The buckets and their objects stay in storage."
      typed={id}
      mutation={remove}
      action="Remove connection"
      onClose={onClose}
    />
  );
}

function ConnectionFacts({ connection }: { connection: ConnectionEntry }): ReactNode {
  const { region, credentials, temporary, keysExpireAt, role, publicEndpoint, buckets, caCertificate } =
    connection;
  return (
    <Facts>
      <Fact name="Region" mono>
        {region}
      </Fact>
      <Fact name="Credentials">
        {credentials === 'ambient'
          ? 'From the server’s environment'
          : temporary
            ? 'Temporary keys'
            : 'Static keys'}
        {keysExpireAt && (
          <>
            , until <Time value={keysExpireAt} exact />
          </>
        )}
      </Fact>
      {role && (
        <Fact name="Assumed role" mono>
          {role.arn}
        </Fact>
      )}
      {publicEndpoint && (
        <Fact name="Public endpoint" mono>
          {publicEndpoint}
        </Fact>
      )}
      {connection.addressing && (
        <Fact name="Addressing style">{addressingLabels[connection.addressing]}</Fact>
      )}
      {connection.requesterPays && <Fact name="Requester pays">This connection accepts the charges</Fact>}
      {Boolean(buckets?.length) && (
        <Fact name="Named buckets" mono>
          {buckets?.join('\n')}
        </Fact>
      )}
      {caCertificate && <Fact name="Private CA">A certificate is stored</Fact>}
    </Facts>
  );
}

export function ConnectionCard({ connection }: { connection: ConnectionEntry }): ReactNode {
  const { id, declared } = connection;
  const [open, setOpen] = useState<'edit' | 'remove' | 'probe'>();
  const justAdded = useSearchParams().get('added') === id;
  const close = (): void => setOpen(undefined);
  const test = useMutation({
    mutationFn: () => api('POST /connections/{connection}/test', { params: { connection: id }, body: {} }),
  });
  return (
    <section aria-label={id} className="@container rounded-md border">
      <div className="flex flex-wrap items-center gap-3 p-4">
        <ConnectionHeading connection={connection}>
          {declared && <Badge>Set on the server</Badge>}
        </ConnectionHeading>
        <div className="flex flex-wrap gap-2">
          {declared && id === 'local' && <LocalStoreSettingsButton />}
          <Button icon={Activity} pending={test.isPending} onClick={() => test.mutate()}>
            Test
          </Button>
          <Button icon={FlaskConical} onClick={() => setOpen('probe')}>
            <span className="@max-md:sr-only">Test a bucket</span>
          </Button>
          <Button icon={Pencil} blockedBy={whyNotEditable(id)} onClick={() => setOpen('edit')}>
            <span className="@max-md:sr-only">Edit</span>
          </Button>
          <Button
            icon={Trash2}
            label={`Remove ${id}`}
            blockedBy={whyNotEditable(id)}
            onClick={() => setOpen('remove')}
          />
        </div>
      </div>
      <div className="grid grid-cols-1 gap-4 border-t p-4">
        {justAdded && (
          <Notice
            action={
              <Button small onClick={() => setOpen('probe')}>
                Test a bucket
              </Button>
            }
          >
            The connection was added. Test one of its buckets to find out whether storage itself refuses
            conflicting writes. Until then, Strata relies on its own checks and on what is known about the
            provider.
          </Notice>
        )}
        {justAdded && <FirstScanOffer connection={id} />}
        <ConnectionFacts connection={connection} />
        {test.error && <ErrorView error={test.error} />}
        {test.data && <TestSteps result={test.data} />}
      </div>
      {open === 'edit' && <ConnectionDialog saved={connection} onClose={close} />}
      {open === 'probe' && <ProbeDialog connection={id} onClose={close} />}
      {open === 'remove' && <RemoveDialog id={id} onClose={close} />}
    </section>
  );
}
