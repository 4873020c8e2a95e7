import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { keyLabel, typedName } from '@/components/context/key-label';
import { Confirm } from '@/components/ui/overlay/confirm';
import { sizeText } from '@/components/ui/size';
import { exactTime } from '@/components/ui/time';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import type { IncompleteUpload } from '@/lib/model/schemas/upload';
import { incompleteUploadsKey } from './queries';

interface AbortDialogProps {
  bucket: BucketRef;
  upload: IncompleteUpload;
  onClose: () => void;
}

export function AbortDialog({ bucket, upload, onClose }: AbortDialogProps): ReactNode {
  const { key, uploadId, parts, bytes, startedAt, startedBy } = upload;
  const queryClient = useQueryClient();
  const abort = useMutation({
    mutationFn: () =>
      api('DELETE /connections/{connection}/buckets/{bucket}/incomplete-uploads', {
        params: bucket,
        query: { key, uploadId },
      }),
    onSuccess: () => toast.success(`Aborted the upload of ${keyLabel(key)}`),
    onSettled: () => queryClient.invalidateQueries({ queryKey: incompleteUploadsKey(bucket) }),
  });
  const held =
    parts === null || bytes === null ? 'all its parts' : `${count(parts, 'part')} (${sizeText(bytes)})`;
  return (
    <Confirm
      title={`Abort the upload of ${keyLabel(key)}?`}
      description={`This deletes ${held} for good. It was begun on ${exactTime(startedAt)}${startedBy ? ` by ${startedBy}` : ''}, and fails if it is still running. An object that already has this name stays.`}
      typed={typedName(key, bucket.bucket)}
      action="Abort upload"
      mutation={abort}
      onClose={onClose}
    />
  );
}
