import { cautious, type Provider } from './provider';

const byRelease =
  'Older releases ignore conditions on writes. Strata makes its own check until the bucket has passed the bucket test.';
const withMd5sAndVersions = { ...cautious, versionIdsAreReadable: true, plainEtagsAreMd5: true };
/** These servers keep objects as files in folders. */
const likeFiles = {
  ...withMd5sAndVersions,
  refusesKeysWith: ['leading slash', 'empty segment', 'dot segment', 'long name'],
  listsEmptiedFolders: true,
  note: byRelease,
} as const;

/** The presets for servers that people run themselves. A preset must be safe for every release of its server. */
export const selfHostedProviders = {
  // Its LocationConstraint names a zone group, whatever region a request is signed for.
  ceph: {
    ...withMd5sAndVersions,
    label: 'Ceph',
    countsTags: true,
    refusesLocksWithoutObjectLock: true,
    misreadsInPolicy: ['aws:SecureTransport'],
    encodesMarkers: false,
    locatesByRegion: false,
    note: byRelease,
  },
  garage: {
    ...cautious,
    label: 'Garage',
    region: 'garage',
    lacks: ['versioning', 'object lock', 'object tags', 'object ACLs', 'storage classes', 'encryption'],
    refusesKeysWith: ['leading slash'],
    // This is the limit of its default database, which answers a longer key with 503.
    longestKeyBytes: 479,
    plainEtagsAreMd5: true,
    note: 'Garage keeps no versions, so nothing that is replaced or deleted can be brought back.',
  },
  minio: {
    ...likeFiles,
    label: 'MinIO',
    lacks: ['object ACLs'],
    countsTags: true,
    refusesLocksWithoutObjectLock: true,
    checksCopySource: true,
    objectsHideFolders: true,
    endsListingsEarly: true,
    folderMarkers: 'unversioned',
    listsUploadsByExactKey: true,
  },
  nfyio: { ...cautious, label: 'NFYio' },
  nutanix: { ...cautious, label: 'Nutanix Objects' },
  rustfs: { ...cautious, label: 'RustFS', note: byRelease },
  seaweedfs: {
    ...likeFiles,
    label: 'SeaweedFS',
    refusesKeysWith: [...likeFiles.refusesKeysWith, 'backslash'],
    // It stores ACLs, but grants nothing by them.
    lacks: ['object ACLs', 'bucket ACL'],
    foldersReplaceObjects: true,
    listsInFileOrder: true,
    listsDeletedNullVersions: true,
    misjudgesMultipartSource: true,
    listsOtherEtags: true,
    copyReplacesHeaders: false,
    folderMarkers: 'unlisted',
    listsPartsOfEndedUploads: true,
  },
  ultihash: { ...cautious, label: 'UltiHash', lacks: ['object lock'] },
  view: { ...cautious, label: 'View' },
} satisfies Record<string, Provider>;
