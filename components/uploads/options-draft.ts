import { filledPairs, whyDuplicateName } from '@/components/details/attribute-pairs';
import { type HeaderField, headerFields } from '@/components/details/header-names';
import type { FieldProblems } from '@/components/ui/form/field-problems';
import type { UploadSettings } from '@/lib/client/upload/upload';
import { whyBadCustomerKey } from '@/lib/model/objects/customer-key';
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

/** The rules that `uploadOptionsSchema` cannot check, because they concern what is not in the request. */
export function problemsOf(draft: OptionsDraft, now: Date): FieldProblems {
  const { gzip, contentEncoding, encryption } = draft;
  return {
    contentEncoding: gzip && contentEncoding ? 'Compression sets this header, so leave it empty.' : undefined,
    metadata: whyDuplicateName(draft.metadata),
    tags: whyDuplicateName(draft.tags),
    customerKey: encryption === 'customer' ? whyBadCustomerKey(draft.customerKey) : undefined,
    until: draft.mode && !(new Date(draft.until) > now) ? 'Choose a time in the future.' : undefined,
  };
}

export const optionFieldOf = (path: string): string =>
  path === 'encryption.keyId' ? 'kmsKeyId' : path.replace(/^(headers|retention)\./, '');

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
    retention: mode ? { mode, until: new Date(draft.until).toJSON() } : undefined,
    legalHold: draft.legalHold || undefined,
  };
  return {
    options: Object.values(options).some(Boolean) ? options : undefined,
    gzip: draft.gzip,
    customerKey: kind === 'customer' ? draft.customerKey : undefined,
  };
}
