import { z } from 'zod';
import { verifyAudit } from '@/lib/audit/audit-chain';
import { exportAudit } from '@/lib/audit/audit-export';
import { searchAudit } from '@/lib/audit/audit-search';
import { auditEntrySchema, auditFiltersSchema, auditVerdictSchema } from '@/lib/model/schemas/audit';
import { flagSchema, pageOf, pageQuery } from '@/lib/model/schemas/common';
import { textDownload } from '../frame/content-reply';
import { bucketPath, route } from '../frame/route';

const listQuery = { fold: flagSchema.describe('Gives one entry for each job, with `folded`.'), ...pageQuery };

export const auditRoutes = [
  route(
    {
      method: 'get',
      path: '/audit',
      summary: 'The audit log, newest first',
      needs: 'console:manage',
      on: ['query.key', 'query.prefix'],
      action: 'audit.list',
      query: auditFiltersSchema.extend(listQuery),
      reply: pageOf(auditEntrySchema),
    },
    ({ services, query }) => searchAudit(services.db, query),
  ),
  route(
    {
      method: 'get',
      path: '/audit/export',
      summary: 'Stream the audit log, oldest first, with intents and hashes',
      needs: 'console:manage',
      on: ['query.key', 'query.prefix'],
      action: 'audit.export',
      records: 'outcome',
      query: auditFiltersSchema.extend({ format: z.enum(['csv', 'jsonl']) }),
      reply: 'bytes',
    },
    ({ services, query: { format, ...filters } }) =>
      textDownload(`strata-audit.${format}`, exportAudit(services.db, filters, format)),
  ),
  route(
    {
      method: 'post',
      path: '/audit/verify',
      summary: 'Check the whole hash chain',
      needs: 'console:manage',
      action: 'audit.verify',
      records: 'outcome',
      reply: auditVerdictSchema,
    },
    async ({ services, audit }) => {
      const verdict = await verifyAudit(services.db, services.keyring);
      audit.add({
        outcome: verdict.intact ? 'ok' : 'failed',
        detail: verdict.fault ?? `Intact through entry ${verdict.entries}.`,
      });
      return verdict;
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/activity`,
      summary: 'The audit entries of a bucket, a prefix or one key, newest first. Only admins get addresses',
      needs: 'object:audit',
      on: ['query.key', 'query.prefix'],
      action: 'audit.list-for-object',
      query: auditFiltersSchema.omit({ connection: true, bucket: true }).extend(listQuery),
      reply: pageOf(auditEntrySchema),
    },
    async ({ services, params, query, caller }) => {
      const { entries, cursor } = await searchAudit(services.db, { ...params, ...query });
      return {
        entries: caller.access.admin ? entries : entries.map((entry) => ({ ...entry, address: undefined })),
        cursor,
      };
    },
  ),
];
