const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The same value has several spellings, and servers do not always return the one that they were given. */
function canonicalText(field: string, text: string): string {
  if (field === 'AWS' && /^\d{12}$/.test(text)) return `arn:aws:iam::${text}:root`;
  // MinIO keeps whole seconds.
  if (/^\d{4}-\d\d-\d\dT/.test(text) && !Number.isNaN(Date.parse(text)))
    return `${new Date(text).toISOString().slice(0, 19)}Z`;
  return field === 'aws:SourceIp' ? text.replace(/^([\d.]+)\/32$/, '$1') : text;
}

function canonical(field: string, value: unknown): unknown {
  if (field.endsWith('Principal') && value === '*') return { AWS: ['*'] };
  if (isRecord(value) && field !== 'Statement') return canonicalPolicy(value);
  const items = [value]
    .flat()
    .map((item) => (isRecord(item) ? canonicalPolicy(item) : canonicalText(field, String(item))));
  const byText = new Map(items.map((item) => [JSON.stringify(item), item]));
  return [...byText.keys()].sort().map((text) => byText.get(text));
}

/**
 * One spelling for all policies, or statements, that mean the same: every value is a sorted list of strings. MinIO
 * rewrites `"Principal": "*"` as `{"AWS": ["*"]}`, and orders lists differently on each read.
 */
export function canonicalPolicy(policy: Record<string, unknown>): Record<string, unknown> {
  const fields = Object.entries(policy)
    .filter(([field, value]) => value !== undefined && !(field === 'Sid' && value === ''))
    .map(([field, value]) => [field === 'ID' ? 'Id' : field, canonical(field, value)] as const);
  return Object.fromEntries(fields.sort(([a], [b]) => (a < b ? -1 : 1)));
}
