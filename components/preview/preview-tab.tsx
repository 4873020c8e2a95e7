import { useQuery } from '@tanstack/react-query';
import { EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { EmptyState } from '@/components/ui/empty-state';
import { Loaded } from '@/components/ui/loaded';
import { apiUrl } from '@/lib/client/api';
import { readTextStart } from '@/lib/client/text/text-start';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import { isSafeInline } from '@/lib/model/serving';

function TextPreview({ object }: { object: ObjectDetails }): ReactNode {
  const { bucket } = useOpenBucket();
  const start = useQuery({
    queryKey: ['text start', bucket, object.key, object.revision],
    queryFn: ({ signal }) => readTextStart(bucket, object, signal),
    staleTime: Infinity,
  });
  return (
    <Loaded query={start}>
      {({ text, whole }) =>
        text === undefined ? (
          <EmptyState
            icon={EyeOff}
            text="Only images and UTF-8 text can be shown here. Download this file to open it."
          />
        ) : (
          <div className="p-4">
            <pre className="font-mono text-xs leading-5 whitespace-pre-wrap wrap-anywhere">{text}</pre>
            {!whole && (
              <p className="mt-3 border-t pt-3 text-xs text-muted">
                This is the first 256 KiB. Download the file for the rest.
              </p>
            )}
          </div>
        )
      }
    </Loaded>
  );
}

/** Any version, as an image or as plain text. HTML and SVG are shown as their source. */
export function PreviewTab({ object }: { object: ObjectDetails }): ReactNode {
  const { bucket } = useOpenBucket();
  const { key, versionId, headers, size, needsCustomerKey } = object;
  if (size === 0 || needsCustomerKey) {
    return (
      <EmptyState
        icon={EyeOff}
        text={
          needsCustomerKey
            ? 'This file is encrypted with a customer key. Download it with that key.'
            : 'This file is empty.'
        }
      />
    );
  }
  if (!headers.contentType?.startsWith('image/') || !isSafeInline(headers.contentType))
    return <TextPreview object={object} />;
  const source = apiUrl('GET /connections/{connection}/buckets/{bucket}/content', {
    params: bucket,
    query: { key, versionId: versionId ?? undefined },
  });
  return (
    // eslint-disable-next-line @next/next/no-img-element -- Stored bytes are shown as they are, never processed on the server.
    <img
      src={source}
      alt={`Preview of ${key}`}
      className="m-4 max-w-[calc(100%-2rem)] self-center rounded-sm"
    />
  );
}
