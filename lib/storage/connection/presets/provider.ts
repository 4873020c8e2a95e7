import { maxParts } from '@/lib/model/objects/parts';
import type { Addressing } from '@/lib/model/schemas/connection';
import { type ConditionalWrite, conditionalWrites } from '@/lib/model/schemas/probe';
import type { StorageFeature } from '@/lib/model/storage-features';

/** What a server is known to do. Where it is not known, a row holds the value that is safe either way. */
export interface Traits {
  /** The conditions that it honours. No other is sent: some servers refuse even a correct one. */
  enforces: readonly ConditionalWrite[];
  /** Whether it refuses `x-amz-*` headers that a presigned URL did not sign. */
  refusesUnsignedHeaders: boolean;
  /** Whether a copy is free of its source's retention and hold. */
  copyIsUnlocked: boolean;
  /** Whether `EncodingType=url` covers a listing's markers as well as its keys. */
  encodesMarkers: boolean;
  /** Whether the versions of a key are listed newest first. Hitachi HCP lists them oldest first. */
  listsNewestFirst: boolean;
}

export type KeyForm = 'leading slash' | 'empty segment' | 'dot segment' | 'backslash' | 'long name';

export interface Provider extends Traits {
  label: string;
  addressing: Addressing;
  /** Where it is hosted. With `{region}` in it, each bucket is reached at its own region's host. */
  endpoint?: string;
  /** Where roles are assumed, if not at the endpoint. */
  stsEndpoint?: string;
  region: string;
  /** Whether a new bucket's LocationConstraint is the region. */
  locatesByRegion: boolean;
  /** Sent with every request. */
  headers: Record<string, string>;
  /** The largest number of parts that one multipart upload may have. */
  maxParts: number;
  /** Whether one CopyObject request copies an object of any size. The services that allow this have no UploadPartCopy. */
  copiesAnySize: boolean;
  /** Whether a bucket setting can read as its earlier value for minutes, even after it has read as the new one. */
  settingsLag: boolean;
  /** Whether it refuses a lifecycle rule that it cannot keep whole. Other servers get each new rule disabled first. */
  keepsLifecycleFields: boolean;
  /** Whether ListBuckets takes `max-buckets`. Amazon S3 demands it of large accounts, and R2 answers 501 to it. */
  pagesBuckets: boolean;
  /** The query parameters and headers that the server refuses, and that a request can do without. */
  omits: readonly string[];
  /** Whether a bucket may keep older versions although Strata can neither turn that on nor rely on it for an undo. */
  mayKeepVersions: boolean;
  /** Whether its older versions are Google's generations, which are listed and addressed differently. */
  keepsGenerations: boolean;
  /** Whether its bucket settings are S3's documents. Google uses the same addresses for XML of its own. */
  hasS3Settings: boolean;
  /** The characters that no key may hold. */
  forbiddenInKeys: string;
  /** Whether a HEAD says so when an object has tags. */
  countsTags: boolean;
  /** Whether a listing of versions goes on correctly after a version that has been deleted meanwhile. Ceph skips the rest of that key. */
  resumesAfterDeletedVersion: boolean;
  /** Whether a listing leaves out the key that it is told to begin after. Ceph includes it. */
  listsAfterKeyMarker: boolean;
  /** Whether it copies parts from a key with `%`, `?` or `+`. Ceph decodes the source twice, and copies `a b` for `a%20b`. */
  copiesPartsOfAnyKey: boolean;
  /** Whether it enforces the condition on a copy's source. Ceph ignores it. */
  checksCopySource: boolean;
  /** The policy condition keys that the server accepts but does not evaluate as AWS does. */
  misreadsInPolicy: readonly string[];
  /** The features that the server is known to lack. Other features are detected by asking the server. */
  lacks: readonly StorageFeature[];
  /** The forms of key that the server refuses, or silently stores under another key. */
  refusesKeysWith: readonly KeyForm[];
  /** Whether every version id that it returns can be read. Otherwise an id counts only in a bucket with versioning. */
  versionIdsAreReadable: boolean;
  /** Whether the ETag of an object that was sent in one request, without KMS or a customer key, is its MD5. */
  plainEtagsAreMd5: boolean;
  /** Whether it goes on listing a folder after every object in it was deleted. */
  listsEmptiedFolders: boolean;
  /** Whether an object `d` hides everything under `d/` from listings. */
  objectsHideFolders: boolean;
  /** Whether a write under `d/` destroys an object `d` that was written without versioning. */
  foldersReplaceObjects: boolean;
  /** Whether it fills a page of versions in the order of its own files, so that the page can have gaps. */
  listsInFileOrder: boolean;
  /** Whether a listing that resumes inside a folder can report its end too soon. */
  endsListingsEarly: boolean;
  /** Whether its plain listing still shows an object from before versioning that is now under a delete marker. */
  listsDeletedNullVersions: boolean;
  /** Whether it refuses a true condition on a copy's source if that source was uploaded in parts. */
  misjudgesMultipartSource: boolean;
  /** Whether its version listing can give a null version another ETag than a HEAD does. */
  listsOtherEtags: boolean;
  /** Whether a copy that is told to replace the object's headers does so. */
  copyReplacesHeaders: boolean;
  /** Whether it refuses retention and holds in a bucket without object lock. Otherwise it may keep them unenforced. */
  refusesLocksWithoutObjectLock: boolean;
  /** Whether it takes the prefix of a listing of incomplete uploads as one exact key. */
  listsUploadsByExactKey: boolean;
  /** Whether it answers a listing of an upload's parts with an empty list after the upload has ended. */
  listsPartsOfEndedUploads: boolean;
  /** How it keeps a key that ends in a slash: like any other, without versions, or also outside the version listing. */
  folderMarkers: 'versioned' | 'unversioned' | 'unlisted';
  longestKeyBytes: number;
  /** A note for the admin who connects this server. */
  note?: string;
}

export const cautious: Omit<Provider, 'label'> = {
  addressing: 'path',
  region: 'us-east-1',
  locatesByRegion: true,
  headers: {},
  maxParts,
  copiesAnySize: false,
  mayKeepVersions: false,
  keepsGenerations: false,
  hasS3Settings: true,
  pagesBuckets: false,
  omits: [],
  settingsLag: false,
  keepsLifecycleFields: false,
  forbiddenInKeys: '',
  lacks: [],
  refusesKeysWith: [],
  versionIdsAreReadable: false,
  plainEtagsAreMd5: false,
  listsEmptiedFolders: false,
  objectsHideFolders: false,
  foldersReplaceObjects: false,
  listsInFileOrder: false,
  endsListingsEarly: false,
  listsDeletedNullVersions: false,
  misjudgesMultipartSource: false,
  listsOtherEtags: false,
  copyReplacesHeaders: true,
  refusesLocksWithoutObjectLock: false,
  listsUploadsByExactKey: false,
  listsPartsOfEndedUploads: false,
  folderMarkers: 'versioned',
  longestKeyBytes: 1024,
  countsTags: false,
  resumesAfterDeletedVersion: false,
  listsAfterKeyMarker: false,
  copiesPartsOfAnyKey: false,
  checksCopySource: false,
  misreadsInPolicy: [],
  enforces: [],
  refusesUnsignedHeaders: false,
  copyIsUnlocked: false,
  encodesMarkers: true,
  listsNewestFirst: true,
};

export const likeAws = {
  ...cautious,
  enforces: conditionalWrites,
  refusesUnsignedHeaders: true,
  copyIsUnlocked: true,
  countsTags: true,
  pagesBuckets: true,
  listsAfterKeyMarker: true,
  copiesPartsOfAnyKey: true,
  checksCopySource: true,
  versionIdsAreReadable: true,
  plainEtagsAreMd5: true,
  refusesLocksWithoutObjectLock: true,
};
