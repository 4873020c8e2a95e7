import { type Access, whyForbidden } from '@/lib/model/access';
import { destinationOf, locksCopies, selectionOf, type TaskKindName } from '@/lib/model/job-scope';
import type { JobRequest, RequestOf } from '@/lib/model/schemas/job';
import { copyKind, moveKind } from './kinds/copy-and-move';
import { deleteKind } from './kinds/delete';
import { lockKind } from './kinds/locks';
import { metadataKind } from './kinds/metadata';
import { purgeKind } from './kinds/purge';
import { restoreKind } from './kinds/restore';
import { scanKind } from './kinds/scan';
import { undeleteKind } from './kinds/undelete';
import type { PlannedKind, TaskKind } from './planner-types';

/** A kind that is in the request schema and missing here does not compile. */
const kinds: {
  [Name in JobRequest['kind']]: Name extends TaskKindName
    ? TaskKind<RequestOf<Name>>
    : PlannedKind<RequestOf<Name>>;
} = {
  restore: restoreKind,
  undelete: undeleteKind,
  delete: deleteKind,
  purge: purgeKind,
  copy: copyKind,
  move: moveKind,
  metadata: metadataKind,
  retention: lockKind,
  'legal-hold': lockKind,
  scan: scanKind,
};

export function kindOf({ kind }: JobRequest): PlannedKind<JobRequest> | TaskKind<JobRequest> {
  return kinds[kind];
}

/** Checks both source and destination. The runner checks again for every key, with the owner's rights at that time. */
export function whyNoJob(access: Access, request: JobRequest): string | undefined {
  const { connection, bucket } = request;
  const { keys, folders } = selectionOf(request);
  const to = destinationOf(request);
  for (const permission of kindOf(request).needs(request)) {
    for (const path of [...keys, ...folders]) {
      const reason = whyForbidden(access, permission, { connection, bucket, path });
      if (reason) return reason;
    }
  }
  return (
    to &&
    whyForbidden(access, locksCopies(request) ? 'object:protect' : 'object:write', {
      connection: to.connection,
      bucket: to.bucket,
      path: to.key ?? to.prefix ?? '',
    })
  );
}
