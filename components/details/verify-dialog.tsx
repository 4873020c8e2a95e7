import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { ErrorView } from '@/components/ui/error-view';
import { Notice } from '@/components/ui/notice';
import { Dialog } from '@/components/ui/overlay/dialog';
import { Progress } from '@/components/ui/progress';
import { contentSource } from '@/lib/client/content-source';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { verifyFile } from './verify-file';

export function VerifyDialog({
  object,
  partSize,
  onClose,
}: {
  object: ObjectDetails;
  partSize?: number;
  onClose: () => void;
}): ReactNode {
  const { bucket } = useOpenBucket();
  const [compared, setCompared] = useState(0);
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const verify = useMutation({
    mutationFn: (file: File) => {
      running.current?.abort();
      const { signal } = (running.current = new AbortController());
      setCompared(0);
      return verifyFile(file, {
        object,
        source: contentSource(bucket, object),
        partSize,
        signal,
        onCompared: setCompared,
      });
    },
  });
  const { same, text } = verify.data ?? {};
  return (
    <Dialog
      title="Verify a local file"
      description="The file is read on this computer and never sent. If the ETag cannot show whether they are the same, the stored object is downloaded and compared."
      onClose={onClose}
    >
      <input
        type="file"
        aria-label="Local file"
        className="text-[13px] file:mr-3 file:h-8 file:cursor-pointer file:rounded-[5px] file:border file:border-stroke-strong file:bg-raised file:px-3 file:font-medium"
        onChange={({ target }) => target.files?.[0] && verify.mutate(target.files[0])}
      />
      {verify.isPending && (
        <div role="status" className="grid gap-2 text-[13px] text-secondary">
          {compared === 0 ? 'Hashing the file' : 'Comparing the bytes'}
          <Progress label="Compared" done={compared} total={verify.variables.size} />
        </div>
      )}
      {verify.error && <ErrorView error={verify.error} />}
      {text && (
        <Notice alert tone={same ? 'neutral' : same === false ? 'danger' : 'notice'}>
          <strong className="font-medium">
            {same ? 'The file is the same.' : same === false && 'The file differs.'}
          </strong>{' '}
          {text}
        </Notice>
      )}
    </Dialog>
  );
}
