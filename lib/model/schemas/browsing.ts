import { z } from 'zod';
import { folderSchema, idSchema, timeSchema } from './common';

export const editLockSchema = z
  .object({ id: z.string(), key: z.string(), holder: z.string(), since: timeSchema })
  .meta({ id: 'EditLock' });
export type EditLock = z.infer<typeof editLockSchema>;

export const favouriteSchema = z.object({
  connection: idSchema,
  bucket: idSchema,
  prefix: folderSchema.default(''),
});
export type Favourite = z.infer<typeof favouriteSchema>;
