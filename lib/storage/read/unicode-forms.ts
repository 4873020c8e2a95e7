import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { whyBadPrefix } from '@/lib/model/keys';
import type { PageRequest } from '@/lib/model/schemas/common';
import type { FolderPage } from '@/lib/model/schemas/object';

const positionSchema = z.object({ form: z.int().min(0).max(2), cursor: z.string().optional() });

/**
 * Lists the names that start with a text in each of its Unicode forms, one form after another. A keyboard types "é" as
 * one character, but macOS has long stored it as two. The folder's own part of the prefix stays exact.
 */
export async function listEachUnicodeForm(
  { prefix, cursor, limit }: PageRequest & { prefix: string },
  list: (query: PageRequest & { prefix: string }) => Promise<FolderPage>,
): Promise<FolderPage> {
  const folder = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  const start = prefix.slice(folder.length);
  const forms = [...new Set([start, start.normalize('NFC'), start.normalize('NFD')])]
    .map((form) => folder + form)
    .filter((form) => !whyBadPrefix(form));
  if (forms.length === 1) return list({ prefix, cursor, limit });

  const from = decodeCursor(cursor, positionSchema) ?? { form: 0 };
  const entries: FolderPage['entries'] = [];
  for (const [form, formPrefix] of [...forms.entries()].slice(from.form)) {
    if (entries.length >= limit) return { entries, cursor: encodeCursor({ form }) };
    const page = await list({
      prefix: formPrefix,
      cursor: form === from.form ? from.cursor : undefined,
      limit: limit - entries.length,
    });
    entries.push(...page.entries);
    if (page.cursor) return { entries, cursor: encodeCursor({ form, cursor: page.cursor }) };
  }
  return { entries, cursor: null };
}
