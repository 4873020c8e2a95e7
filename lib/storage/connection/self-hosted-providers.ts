import { cautious, type Provider } from './provider';

const puts = ['put-create', 'put-replace'] as const;
const putsAndDeletes = [...puts, 'delete-replace'] as const;
const byRelease = 'What it enforces depends on its release. Probe a bucket to find out.';

/** The presets for servers that people run themselves. A preset must be safe for every release of its server. */
export const selfHostedProviders = {
  // Its LocationConstraint names a zone group, whatever region a request is signed for.
  ceph: {
    ...cautious,
    label: 'Ceph',
    countsTags: true,
    misreadsInPolicy: ['aws:SecureTransport'],
    encodesMarkers: false,
    locatesByRegion: false,
    note: byRelease,
  },
  garage: {
    ...cautious,
    label: 'Garage',
    region: 'garage',
    lacks: ['versioning', 'object lock'],
    note: 'Garage keeps no versions, so nothing that is replaced or deleted can be brought back.',
  },
  minio: { ...cautious, label: 'MinIO', enforces: puts, note: byRelease },
  nfyio: { ...cautious, label: 'NFYio' },
  nutanix: { ...cautious, label: 'Nutanix Objects' },
  rustfs: { ...cautious, label: 'RustFS', enforces: puts, note: byRelease },
  seaweedfs: { ...cautious, label: 'SeaweedFS', enforces: putsAndDeletes, note: byRelease },
  ultihash: { ...cautious, label: 'UltiHash', lacks: ['object lock'] },
  view: { ...cautious, label: 'View' },
} satisfies Record<string, Provider>;
