import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { useMe } from '@/components/context/current-user';
import { bucketQuery } from '@/components/context/queries';
import { Button } from '@/components/ui/button';
import { FormDialog } from '@/components/ui/overlay/dialog';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { forgetRelay } from '@/lib/client/upload/relay-preference';
import { whyForbidden } from '@/lib/model/access';

/** Shown to a manager when only a missing CORS rule prevents direct uploads to storage. */
export function CorsOffer({ bucket: params }: { bucket: BucketRef }): ReactNode {
  const { access } = useMe();
  const queryClient = useQueryClient();
  const [open, setOpen] = useState(false);
  const { queryKey } = bucketQuery(params);
  const path = useQuery({
    queryKey: [...queryKey, 'upload-path'],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/upload-path', { params, signal }),
    enabled: whyForbidden(access, 'bucket:manage', params) === undefined,
  });
  const allow = useMutation({
    mutationFn: () => api('PUT /connections/{connection}/buckets/{bucket}/upload-path', { params }),
    onSuccess: () => {
      forgetRelay(params);
      toast.success('The CORS rule was added');
      void queryClient.invalidateQueries({ queryKey });
    },
  });
  const rule = path.data?.missingRule;
  if (!rule) return null;
  return (
    <div className="flex shrink-0 items-center gap-3 border-t py-1.5 pr-3 pl-4 text-[13px] text-secondary">
      <p className="mr-auto line-clamp-3 wrap-anywhere">
        Uploads to {params.bucket} pass through the console, because the bucket has no CORS rule for it.
      </p>
      <Button small onClick={() => setOpen(true)}>
        Review the rule
      </Button>
      {open && (
        <FormDialog
          title={`Add a CORS rule to ${params.bucket}`}
          description="The rule lets your browser upload directly to storage. The bucket’s other rules stay as they are."
          action="Add rule"
          mutation={allow}
          onClose={() => setOpen(false)}
        >
          <pre className="rounded-md border bg-sunken p-3 font-mono text-xs wrap-anywhere whitespace-pre-wrap">
            {JSON.stringify(rule, null, 2)}
          </pre>
        </FormDialog>
      )}
    </div>
  );
}
