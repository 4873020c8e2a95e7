import { z } from 'zod';
import { protectionStatuses } from '../objects/lock';
import { timeSchema } from './common';
import { objectDetailsSchema } from './object';

export const reasonSchema = z
  .string()
  .trim()
  .min(1)
  .max(1000)
  .optional()
  .describe('Why. It goes into the audit log.');

export const protectionRowSchema = objectDetailsSchema
  .pick({ key: true, size: true, retention: true, eventHold: true, legalHold: true })
  .extend({
    versionId: z.string(),
    latest: z.boolean(),
    lastModified: timeSchema,
    status: z.enum(protectionStatuses),
  })
  .meta({ id: 'ProtectionRow' });
export type ProtectionRow = z.infer<typeof protectionRowSchema>;
