import { z } from 'zod';

/** The query parameters of a list that can be sorted as a whole. */
export const sortQuery = {
  sort: z
    .enum(['name', 'size', 'modified'])
    .optional()
    .describe(
      'Sorts the whole list, with folders first. Without it, entries come in the order of their keys.',
    ),
  order: z.enum(['asc', 'desc']).default('asc').describe('The direction of `sort`.'),
  wait: z.coerce
    .number<number>()
    .min(0)
    .max(60)
    .default(25)
    .describe('With `sort`: the seconds after which a list that is still being read answers with `sorting`.'),
};
export type Sorting = z.infer<z.ZodObject<typeof sortQuery>>;

export const sortProgressSchema = z
  .object({ read: z.int() })
  .optional()
  .describe('The list is still being read for sorting. This page is empty, and its cursor continues.');
