import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import { MediaView } from '@/components/preview/media-view';
import { CodeDiff } from '@/components/ui/code/code-diff';
import { Section } from '@/components/ui/layout/facts';
import { Loaded } from '@/components/ui/loaded';
import type { BucketRef } from '@/lib/client/address';
import { contentSource, whyUnreadable } from '@/lib/client/content-source';
import { type Content, openContent } from '@/lib/client/preview/open-content';
import { encodingLabels } from '@/lib/client/text/encodings';
import { type BaseText, readBase } from '@/lib/client/text/stored-text';
import { formatOf } from '@/lib/client/text/text-file';
import { isProblem } from '@/lib/model/problem';
import type { ObjectDetails } from '@/lib/model/schemas/object';

interface Compared {
  summary?: string;
  texts?: [string, string];
  images?: Content[];
}

function formatText(base: BaseText): string {
  const { bom, lineEnds } = formatOf(base);
  return `${encodingLabels[base.encoding]}${bom ? ' with BOM' : ''}, ${lineEnds.join(' and ') || 'no'} line ends`;
}

async function compare(
  bucket: BucketRef,
  pair: [ObjectDetails, ObjectDetails],
  signal: AbortSignal,
): Promise<Compared> {
  const [before, after] = pair;
  if (before.etag === after.etag && before.size === after.size) return { summary: 'The bytes are the same.' };
  const unreadable = whyUnreadable(before) ?? whyUnreadable(after);
  if (unreadable) return { summary: unreadable };
  const contents = await Promise.all(
    pair.map((object) => openContent(contentSource(bucket, object), signal)),
  );
  const images = contents.every(({ kind }) => kind === 'image' || kind === 'svg') ? contents : undefined;
  const differ = before.size === after.size ? 'Their ETags differ' : 'The bytes differ';
  if (!contents.every(({ text }) => text))
    return {
      images,
      summary: images ? undefined : `${differ}. Only text and images can be shown side by side.`,
    };
  try {
    const [a, b] = await Promise.all([readBase(bucket, before, signal), readBase(bucket, after, signal)]);
    const [old, now] = [formatText(a), formatText(b)];
    const sentences = [
      a.text === b.text && 'The text is the same.',
      old !== now && `It was ${old}, and is ${now}.`,
    ];
    return {
      images,
      summary: sentences.filter(Boolean).join(' '),
      texts: a.text === b.text ? undefined : [a.text, b.text],
    };
  } catch (error) {
    if (!isProblem(error, 'unsupported')) throw error;
    return { summary: `${differ}. ${error.message}` };
  }
}

export function ContentChanges({
  before,
  after,
}: {
  before: ObjectDetails;
  after: ObjectDetails;
}): ReactNode {
  const { bucket } = useOpenBucket();
  const compared = useQuery({
    queryKey: ['comparison', bucket, before.key, before.revision, after.revision],
    queryFn: ({ signal }) => compare(bucket, [before, after], signal),
    staleTime: Infinity,
    gcTime: 0,
  });
  return (
    <Loaded query={compared}>
      {({ summary, texts, images }) => (
        <Section title="Content">
          {summary && <p className="text-[13px] text-secondary">{summary}</p>}
          {images && (
            <div className="grid grid-cols-2 gap-3">
              {images.map((content, side) => (
                <div
                  key={side}
                  className="flex h-[min(60vh,60cqw)] flex-col overflow-hidden rounded-md border"
                >
                  <MediaView
                    content={content}
                    encoding="utf-8"
                    controls={<p>{side === 0 ? 'Before' : 'After'}</p>}
                  />
                </div>
              ))}
            </div>
          )}
          {texts && (
            <div className="-mx-4">
              <CodeDiff
                fileName={before.key}
                before={texts[0]}
                after={texts[1]}
                labels={['Text before', 'Text after']}
              />
            </div>
          )}
        </Section>
      )}
    </Loaded>
  );
}
