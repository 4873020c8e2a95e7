import { filledPairs, whyDuplicateName } from '@/components/details/attribute-pairs';
import { type HeaderField, headerFields } from '@/components/details/header-names';
import type { UploadSettings } from '@/lib/client/upload/upload';
import { whyBadCustomerKey } from '@/lib/model/objects/customer-key';
import { whyBadHeader, whyBadMetadata, whyBadTags } from '@/lib/model/objects/object-limits';
import type { UploadOptions } from '@/lib/model/schemas/upload';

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

export function problemsOf(draft: OptionsDraft, now: Date): Partial<Record<keyof OptionsDraft, string>> {
  const { gzip, contentEncoding, storageClass, encryption } = draft;
  return {
    ...Object.fromEntries(headerFields.map((name) => [name, whyBadHeader(name, draft[name] ?? '')])),

    ...(gzip && contentEncoding && { contentEncoding: 'Compressing sets this header. Leave it empty.' }),
    metadata:
      whyDuplicateName(draft.metadata) ?? whyBadMetadata(Object.fromEntries(filledPairs(draft.metadata))),
    tags: whyDuplicateName(draft.tags) ?? whyBadTags(Object.fromEntries(filledPairs(draft.tags))),
    storageClass: /^[\w-]{0,64}$/.test(storageClass) ? undefined : 'Give a class such as STANDARD_IA.',
    kmsKeyId: encryption === 'kms' ? whyBadHeader('kmsKeyId', draft.kmsKeyId) : undefined,
    customerKey: encryption === 'customer' ? whyBadCustomerKey(draft.customerKey) : undefined,
    until: draft.mode && !(new Date(draft.until) > now) ? 'Choose a time in the future.' : undefined,
  };
}

export function settingsOf(draft: OptionsDraft): UploadSettings {
  const { encryption: kind, mode } = draft;
  const record = (pairs: Pairs): Record<string, string> | undefined =>
    pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
  const options: UploadOptions = {
    headers: record(headerFields.flatMap((name): Pairs => (draft[name] ? [[name, draft[name]]] : []))),
    metadata: record(filledPairs(draft.metadata)),
    tags: record(filledPairs(draft.tags)),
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
