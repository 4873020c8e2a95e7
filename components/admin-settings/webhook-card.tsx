import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { Button } from '@/components/ui/button';
import { toastError } from '@/components/ui/error-view';
import { CopyField } from '@/components/ui/form/copy-field';
import { TextField } from '@/components/ui/form/fields';
import { Form } from '@/components/ui/form/form';
import { Card } from '@/components/ui/layout/card';
import { Loaded } from '@/components/ui/loaded';
import { Confirm } from '@/components/ui/overlay/confirm';
import { api } from '@/lib/client/api';
import { webhookQuery } from './queries';

export function WebhookCard(): ReactNode {
  const queryClient = useQueryClient();
  const webhook = useQuery(webhookQuery);
  const origin = webhook.data?.origin;
  const [url, setUrl] = useState('');
  // The address is kept here, so that the question does not change while its dialog closes.
  const [removing, setRemoving] = useState<string>();
  const onSettled = (): Promise<void> => queryClient.invalidateQueries({ queryKey: webhookQuery.queryKey });
  const set = useMutation({ mutationFn: () => api('PUT /webhook', { body: { url } }), onSettled });
  const remove = useMutation({
    mutationFn: () => api('DELETE /webhook', {}),
    onSuccess: () => {
      set.reset();
      toast.success('Removed the webhook');
    },
    onSettled,
  });
  const test = useMutation({
    mutationFn: () => api('POST /webhook/test', {}),
    onSuccess: ({ failure }) =>
      failure ? toastError(new Error(failure)) : toast.success('The webhook accepted the test event'),
    onError: toastError,
  });
  const actions = origin && (
    <>
      <Button small pending={test.isPending} onClick={() => test.mutate()}>
        Send a test
      </Button>
      <Button small onClick={() => setRemoving(origin)}>
        Remove
      </Button>
    </>
  );
  return (
    <Card title="Webhook for alerts" action={actions}>
      {set.data && <CopyField label="Signing secret (shown only once)" value={set.data.secret} />}
      <Loaded query={webhook}>
        {() => (
          <Form
            mutation={set}
            action={origin ? 'Replace the webhook' : 'Set the webhook'}
            onDone={() => setUrl('')}
          >
            <TextField
              label="Address"
              type="url"
              required
              hint={
                origin
                  ? `Alerts are sent to ${origin}.`
                  : 'Strata posts each alert to this address as signed JSON. If that fails, it retries for one day.'
              }
              value={url}
              onChange={setUrl}
            />
          </Form>
        )}
      </Loaded>
      {removing && (
        <Confirm
          title="Remove the webhook?"
          description={`Alerts will no longer be sent to ${removing}. If you add the webhook again, it gets a new signing secret.`}
          mutation={remove}
          action="Remove webhook"
          onClose={() => setRemoving(undefined)}
        />
      )}
    </Card>
  );
}
