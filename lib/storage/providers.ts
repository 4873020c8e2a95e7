/** The writes that S3 can make conditional. `create` is If-None-Match; the others are If-Match. */
export type ConditionalWrite =
  | 'put-create'
  | 'put-replace'
  | 'complete-create'
  | 'complete-replace'
  | 'copy-create'
  | 'copy-replace'
  | 'delete-replace';

/** What a server is known to do. Where it is not known, a row holds the value that is safe either way. */
export interface Traits {
  /** The conditions that it honours. No other is sent: some servers refuse even a correct one. */
  enforces: readonly ConditionalWrite[];
  /** Whether it refuses `x-amz-*` headers that a presigned URL did not sign. */
  refusesUnsignedHeaders: boolean;
  /** Whether a copy is free of its source's retention and hold. */
  copyShedsLock: boolean;
  /** Whether `EncodingType=url` covers a listing's markers as well as its keys. */
  encodesMarkers: boolean;
}

export interface Provider extends Traits {
  label: string;
  addressing: 'path' | 'virtual';
}

const cautious: Omit<Provider, 'label'> = {
  addressing: 'path',
  enforces: [],
  refusesUnsignedHeaders: false,
  copyShedsLock: false,
  encodesMarkers: true,
};

const likeAws: Omit<Provider, 'label'> = {
  ...cautious,
  enforces: [
    'put-create',
    'put-replace',
    'complete-create',
    'complete-replace',
    'copy-create',
    'copy-replace',
    'delete-replace',
  ],
  refusesUnsignedHeaders: true,
  copyShedsLock: true,
};

/** Every difference between servers is a value in this table. */
export const providers = {
  local: { ...likeAws, label: 'Local store' },
  aws: { ...likeAws, label: 'Amazon S3', addressing: 'virtual' },
  ceph: { ...cautious, label: 'Ceph', encodesMarkers: false },
  other: { ...cautious, label: 'Other S3 server' },
} satisfies Record<string, Provider>;

export type ProviderId = keyof typeof providers;
export const providerIds = Object.keys(providers) as [ProviderId, ...ProviderId[]];
