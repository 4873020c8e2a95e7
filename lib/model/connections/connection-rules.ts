import { whyBadPrefix } from '../keys';

/** The connection ids that environment settings can declare, each with the names of those settings. */
const declaredBy = new Map([
  ['local', 'STRATA_STORE'],
  ['default', 'STRATA_S3_*'],
]);

export function whyBadConnectionId(id: string): string | undefined {
  return /^\w[\w.-]{0,62}$/.test(id)
    ? undefined
    : 'A name has at most 63 letters, digits, dots, hyphens or underscores, and no spaces.';
}

export function whyReserved(id: string): string | undefined {
  const settings = declaredBy.get(id);
  return (
    settings && `The name ${id} is reserved for the connection that ${settings} declares. Choose another.`
  );
}

export function whyNotEditable(id: string): string | undefined {
  const settings = declaredBy.get(id);
  return settings && `This connection comes from the server’s settings (${settings}). Change it there.`;
}

export function whyBadEndpoint(text: string): string | undefined {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    return 'Give an address that begins with http:// or https://.';
  const { username, password, hostname } = new URL(text);
  if (username || password || /[?#]/.test(text))
    return 'Give an address without a user, a query or a fragment.';
  if (/[{}]/.test(hostname)) return 'Fill in the part of the address that is in braces.';
  // The host goes into the pages' Content-Security-Policy, where other characters have meanings.
  if (!/^([\w.-]+|\[[\da-f:]+\])$/.test(hostname)) return 'The host is neither a name nor an IP address.';
  return undefined;
}

/** `reports` is a whole bucket, and `reports/2026/` a prefix in it. */
export function parseNamedPlace(text: string): { bucket: string; prefix: string } {
  const [bucket = '', ...rest] = text.split('/');
  return { bucket, prefix: rest.join('/') };
}

export function whyBadNamedPlace(text: string): string | undefined {
  const { bucket, prefix } = parseNamedPlace(text);
  if (!/^\w[\w.:-]{0,254}$/.test(bucket))
    return `${JSON.stringify(bucket.slice(0, 80))} is not the name of a bucket.`;
  return prefix === '' || prefix.endsWith('/') ? whyBadPrefix(prefix) : 'A prefix ends in a slash.';
}
