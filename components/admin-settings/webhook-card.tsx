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
import { api } from '@/lib/client/api';
import { webhookQuery } from './queries';

export function WebhookCard(): ReactNode {
  const queryClient = useQueryClient();
  const webhook = useQuery(webhookQuery);
  const origin = webhook.data?.origin;
  const [url, setUrl] = useState('');
  const onSettled = (): Promise<void> => queryClient.invalidateQueries({ queryKey: webhookQuery.queryKey });
  const set = useMutation({ mutationFn: () => api('PUT /webhook', { body: { url } }), onSettled });
  const remove = useMutation({
    mutationFn: () => api('DELETE /webhook', {}),
    onSuccess: set.reset,
    onError: toastError,
    onSettled,
  });
  const test = useMutation({
    mutationFn: () => api('POST /webhook/test', {}),
    onSuccess: ({ failure }) =>
      failure ? toastError(new Error(failure)) : toast.success('The webhook took the test event'),
    onError: toastError,
  });
  const actions = origin && (
    <>
      <Button small pending={test.isPending} onClick={() => test.mutate()}>
        Send a test
      </Button>
      <Button small pending={remove.isPending} onClick={() => remove.mutate()}>
        Remove
      </Button>
    </>
  );
  return (
    <Card title="Webhook for alerts" action={actions}>
      {set.data && <CopyField label="Signing secret. It is shown only now" value={set.data.secret} />}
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
                  ? `Alerts go to ${origin} now.`
                  : 'Each alert is posted there as signed JSON, and tried again for a day.'
              }
              value={url}
              onChange={setUrl}
            />
          </Form>
        )}
      </Loaded>
    </Card>
  );
}
