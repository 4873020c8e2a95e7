/** S3's subresources that the store does not implement. Each one turns a request into another operation. */
const ofAws = [
  ...['abac', 'accelerate', 'analytics', 'annotation', 'default-storage-class', 'encryption'],
  ...['intelligent-tiering', 'inventory', 'logging', 'metadataAnnotationTable', 'metadataConfiguration'],
  ...['metadataInventoryTable', 'metadataJournalTable', 'metadataTable', 'metrics', 'notification', 'part'],
  ...[
    'renameObject',
    'replication',
    'requestPayment',
    'select',
    'select-type',
    'session',
    'torrent',
    'website',
  ],
];

/** Operations that MinIO and Ceph add to S3, and that their clients may send here. */
const ofOtherServers = [
  ...['append', 'events', 'lambdaArn', 'replication-check', 'replication-metrics', 'replication-reset'],
  ...['replication-reset-status', 'usage'],
];

export const unimplementedSubresources = [...ofAws, ...ofOtherServers];
