import { z } from 'zod';
import { activeRetention, exactUtc } from '@/lib/model/objects/lock';
import { flagSchema, pageOf, pageQuery, prefixSchema } from '@/lib/model/schemas/common';
import { objectDetailsSchema, objectRefSchema, retentionSchema } from '@/lib/model/schemas/object';
import { protectionRowSchema, reasonSchema } from '@/lib/model/schemas/protection';
import { setLock } from '@/lib/storage/object/protection';
import { protectionCsv, protectionPage } from '@/lib/storage/object/protection-report';
import { textDownload } from '../frame/content-reply';
import { bucketPath, route } from '../frame/route';
import { requireRetentionWithinLimit } from '../frame/safeguards';

const protection = {
  method: 'put',
  needs: 'object:protect',
  // A lock belongs to one version, and "the current one" could be another by the time that it is placed.
  query: objectRefSchema.required(),
  reply: objectDetailsSchema.pick({ retention: true, legalHold: true }),
} as const;

const scope = {
  prefix: prefixSchema.default(''),
  allVersions: flagSchema.describe('Old versions too.'),
};

export const protectionRoutes = [
  route(
    {
      ...protection,
      path: `${bucketPath}/retention`,
      summary: 'Set or extend a version’s retention',
      on: 'query.key',
      action: 'object.retention',
      body: retentionSchema.extend({ bypassGovernance: z.boolean().optional() }),
    },
    async ({ services, caller, bucket, query, body, requirePermission, audit }) => {
      if (body.bypassGovernance) requirePermission('governance:bypass');
      audit.add({
        detail: `${body.mode} until ${body.until}${body.bypassGovernance ? ', bypassing governance' : ''}.`,
      });
      await requireRetentionWithinLimit({ services, caller }, body.until);
      const { retention, legalHold } = await setLock(bucket, query, {
        retention: body,
        bypassGovernance: body.bypassGovernance,
      });
      return { retention, legalHold };
    },
  ),
  route(
    {
      ...protection,
      path: `${bucketPath}/legal-hold`,
      summary: 'Place or lift a version’s legal hold',
      on: 'query.key',
      action: 'object.legal-hold',
      body: z.object({ on: z.boolean(), reason: reasonSchema }),
    },
    async ({ bucket, query, body, audit }) => {
      audit.add({
        detail: `${body.on ? 'Placed' : 'Lifted'}.${body.reason ? ` Reason: ${body.reason}` : ''}`,
      });
      const { retention, legalHold } = await setLock(bucket, query, { legalHold: body.on });
      return { retention, legalHold };
    },
  ),
  route(
    {
      method: 'delete',
      path: `${bucketPath}/retention`,
      summary: 'Clear a version’s governance retention',
      needs: 'governance:bypass',
      on: 'query.key',
      action: 'object.clear-retention',
      query: protection.query.extend({ bypassGovernance: flagSchema }),
    },
    async ({ bucket, query: { bypassGovernance, ...version }, warn }) => {
      const { retention } = await setLock(bucket, version, { retention: null, bypassGovernance });
      const left = activeRetention(retention, new Date());
      warn(
        left &&
          `This server cannot remove retention, so it was cut short instead: it ends at ${exactUtc(left.until)}.`,
      );
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/protection`,
      summary: 'What protects each version under a prefix, in pages of at most 200',
      needs: 'object:read',
      on: 'query.prefix',
      action: 'protection.report',
      query: z.object({ ...scope, ...pageQuery }),
      reply: pageOf(protectionRowSchema),
    },
    ({ bucket, query }) => protectionPage(bucket, query),
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/protection/export`,
      summary: 'The whole of that report, as CSV',
      needs: 'object:read',
      on: 'query.prefix',
      action: 'protection.export',
      records: 'outcome',
      query: z.object(scope),
      reply: 'bytes',
    },
    ({ bucket, query }) => textDownload(`protection-${bucket.name}.csv`, protectionCsv(bucket, query)),
  ),
];
