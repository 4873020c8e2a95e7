import { customerKeyHeader } from '@/lib/model/objects/customer-key';
import { UnreadableFileError, whyFileIsUnreadable } from './unreadable-file';
import type { Upload, UploadGroup } from './upload';

/** What is stored for a file. */
export interface Content {
  blob: Blob;
  headers: { contentType?: string; contentEncoding?: string };
}

const textType = /^text\/|[/+](json|xml|javascript|yaml|x-yaml|x-ndjson|sql|x-sh)$/;
const textName = /\.(txt|log|md|csv|tsv|json|jsonl|ndjson|ya?ml|toml|ini|sql|map)$/i;

/** Without a type from the options or the browser, the server guesses one from the name. */
export async function contentOf({ file, group }: Upload): Promise<Content> {
  if (!file) throw new UnreadableFileError();
  const given = group.options?.headers;
  const contentType = given?.contentType ?? (file.type || undefined);
  const compress =
    group.gzip && !given?.contentEncoding && (textType.test(file.type) || textName.test(file.name));
  if (!compress) return { blob: file, headers: { contentType } };
  const blob = await new Response(file.stream().pipeThrough(new CompressionStream('gzip')))
    .blob()
    .catch(async () => Promise.reject((await whyFileIsUnreadable(file)) ?? new UnreadableFileError()));
  return { blob, headers: { contentType, contentEncoding: 'gzip' } };
}

export function keyHeaders({ customerKey }: UploadGroup): Record<string, string> {
  return customerKey ? { [customerKeyHeader]: customerKey } : {};
}
