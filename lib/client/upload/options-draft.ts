import { whyBadCustomerKey } from '@/lib/model/customer-key';
import { whyBadMetadata, whyBadTags } from '@/lib/model/object-limits';
import type { UploadOptions } from '@/lib/model/schemas/upload';
import { type HeaderField, headerFields } from '../header-names';
import type { Settings } from './upload';

type Pairs = [string, string][];

/** The options of an upload, as they are typed. */
export interface OptionsDraft extends Partial<Record<HeaderField, string>> {
  gzip: boolean;
  metadata: Pairs;
  tags: Pairs;
  storageClass: string;
  encryption: string;
  kmsKeyId: string;
  customerKey: string;
  mode: '' | 'GOVERNANCE' | 'COMPLIANCE';
  until: string;
  legalHold: boolean;
}

export const emptyDraft: OptionsDraft = {
  gzip: false,
  metadata: [],
  tags: [],
  storageClass: '',
  encryption: '',
  kmsKeyId: '',
  customerKey: '',
  mode: '',
  until: '',
  legalHold: false,
};

const filled = (pairs: Pairs): Pairs => pairs.filter(([name, value]) => name || value);

function whyBadPairs(
  pairs: Pairs,
  rule: (record: Record<string, string>) => string | undefined,
): string | undefined {
  const names = filled(pairs).map(([name]) => name);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  return twice ? `The name ${twice} appears twice.` : rule(Object.fromEntries(filled(pairs)));
}

const whyBadHeader = (value = ''): string | undefined =>
  /^[ -~]{0,1024}$/.test(value) ? undefined : 'A header has at most 1,024 printable ASCII characters.';

export function problemsOf(draft: OptionsDraft, now: Date): Partial<Record<keyof OptionsDraft, string>> {
  const { expires, gzip, contentEncoding, storageClass, encryption } = draft;
  return {
    ...Object.fromEntries(headerFields.map((name) => [name, whyBadHeader(draft[name])])),
    ...(expires && Number.isNaN(Date.parse(expires)) && { expires: 'Give a date.' }),
    ...(gzip && contentEncoding && { contentEncoding: 'Compressing sets this header. Leave it empty.' }),
    metadata: whyBadPairs(draft.metadata, whyBadMetadata),
    tags: whyBadPairs(draft.tags, whyBadTags),
    storageClass: /^[\w-]{0,64}$/.test(storageClass) ? undefined : 'Give a class such as STANDARD_IA.',
    kmsKeyId: encryption === 'kms' ? whyBadHeader(draft.kmsKeyId) : undefined,
    customerKey: encryption === 'customer' ? whyBadCustomerKey(draft.customerKey) : undefined,
    until: draft.mode && !(new Date(draft.until) > now) ? 'Choose a time in the future.' : undefined,
  };
}

export function settingsOf(draft: OptionsDraft): Settings {
  const { encryption: kind, mode } = draft;
  const record = (pairs: Pairs): Record<string, string> | undefined =>
    pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
  const options: UploadOptions = {
    headers: record(headerFields.flatMap((name): Pairs => (draft[name] ? [[name, draft[name]]] : []))),
    metadata: record(filled(draft.metadata)),
    tags: record(filled(draft.tags)),
    storageClass: draft.storageClass || undefined,
    encryption:
      kind === 'kms'
        ? { kind, keyId: draft.kmsKeyId || undefined }
        : kind === 's3' || kind === 'customer'
          ? { kind }
          : undefined,
    retention: mode ? { mode, until: new Date(draft.until).toISOString() } : undefined,
    legalHold: draft.legalHold || undefined,
  };
  return {
    options: Object.values(options).some(Boolean) ? options : undefined,
    gzip: draft.gzip,
    customerKey: kind === 'customer' ? draft.customerKey : undefined,
  };
}
