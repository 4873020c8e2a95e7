import { z } from 'zod';
import { keySchema, pageOf, pageQuery } from '@/lib/model/schemas/common';
import { auditEntrySchema } from '@/lib/model/schemas/team';
import { searchAudit } from '@/lib/team/audit-search';
import { route } from '../route';

const filtersSchema = z
  .object({
    actor: keySchema,
    action: keySchema,
    connection: keySchema,
    bucket: keySchema,
    key: keySchema,
    outcome: auditEntrySchema.shape.outcome,
  })
  .partial();

export const auditRoutes = [
  route(
    {
      method: 'get',
      path: '/audit',
      summary: 'The audit log, newest first',
      needs: 'console:manage',
      action: 'audit.list',
      query: filtersSchema.extend(pageQuery),
      reply: pageOf(auditEntrySchema),
    },
    ({ runtime, query }) => searchAudit(runtime.db, query),
  ),
];
