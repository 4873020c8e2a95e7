import { count } from '../count';
import type { ObjectHeaders } from '../schemas/object';
import { hasSignature, typeBySignature } from './file-signatures';
import { contentCoding, mediaType } from './serving';

const generic = /^((application|binary)\/octet-stream)?$/;
const textual = /^text\/|[/+](json|xml|javascript)$/;

function whyWrongEncoding(headers: ObjectHeaders, stored: Uint8Array): string | undefined {
  const [coding, found] = [contentCoding(headers), typeBySignature(stored)];
  if (coding === undefined || stored.length === 0) return undefined;
  if (!/^((gzip|br|zstd|deflate|compress)(, |$))+$/.test(coding))
    return `Content-Encoding is “${coding}”, which is no compression. A character set belongs in Content-Type.`;
  const outermost = coding.replace(/.*, /, '');
  const wrong = /gzip|zstd/.test(outermost)
    ? found !== `application/${outermost}`
    : found === 'application/gzip';
  return wrong
    ? `Content-Encoding says ${outermost}, but the bytes are ${found ?? 'not compressed that way'}. Browsers will fail to read it.`
    : undefined;
}

function whyWrongType(headers: ObjectHeaders, content: Uint8Array): string | undefined {
  const [declared, found] = [mediaType(headers), typeBySignature(content)];
  if (content.length === 0 || declared === found) return undefined;
  if (found === 'application/gzip') {
    if (generic.test(declared) || /gzip|tar|tgz/.test(declared)) return undefined;
    return contentCoding(headers)
      ? 'It is compressed twice, so browsers will show garbage.'
      : `The bytes are gzip, but Content-Encoding is not set. Browsers will read them as ${declared} and show garbage.`;
  }
  if (generic.test(declared))
    return found && /^(image|video|audio)|pdf/.test(found)
      ? `The bytes are ${found}, but Content-Type does not say so. Browsers will download it and not show it.`
      : undefined;
  if (found && (textual.test(declared) || hasSignature(declared)))
    return `Content-Type says ${declared}, but the bytes are ${found}.`;
  if (!found && hasSignature(declared) && !(contentCoding(headers) && declared === 'application/gzip'))
    return `Content-Type says ${declared}, but the bytes are not that.`;
  return undefined;
}

/** Where the headers contradict the first bytes. `content` is those bytes with the encoding undone, where that was possible. */
export function deliveryWarnings(headers: ObjectHeaders, stored: Uint8Array, content?: Uint8Array): string[] {
  const warnings = [whyWrongEncoding(headers, stored), content && whyWrongType(headers, content)];
  return warnings.filter((warning) => warning !== undefined);
}

const units = { year: 31_536_000, day: 86_400, hour: 3600, minute: 60, second: 1 };

function period(seconds: number): string {
  const [unit, length] = Object.entries(units).find(([, size]) => seconds >= size) ?? ['second', 1];
  const amount = Math.round((10 * seconds) / length) / 10;
  return count(amount, unit);
}

/** How long each kind of cache may serve its copy without asking storage, by RFC 9111. */
export function describeCaching(
  { cacheControl = '', expires }: ObjectHeaders,
  lastModified: Date,
  now: Date,
): { browsers: string; cdns: string } {
  const directives = cacheControl
    .toLowerCase()
    .split(',')
    .map((directive) => directive.trim());
  const has = (name: string): boolean => directives.includes(name);
  const seconds = (name: string): number | undefined => {
    const value = directives.find((directive) => directive.startsWith(`${name}=`))?.slice(name.length + 1);
    return value === undefined ? undefined : Number(/^"?(\d+)"?$/.exec(value)?.[1] ?? 0);
  };
  const never = 'Never keep a copy.';
  const keep = (life: number): string =>
    life > 0 && !has('no-cache')
      ? `Keep it for ${period(life)}, and see no change until then.`
      : 'Ask storage before every use, so a change shows at once.';
  if (has('no-store')) return { browsers: never, cdns: never };
  // A value that is not a date means "expired", although Date.parse would read a bare number as a year.
  const expiry = expires?.includes(':') ? Date.parse(expires) || 0 : 0;
  const untilExpiry = expires === undefined ? undefined : (expiry - now.getTime()) / 1000;
  const life = seconds('max-age') ?? untilExpiry ?? (has('no-cache') ? 0 : undefined);
  const sharedLife = seconds('s-maxage') ?? life;
  const guess = Math.max(1, Math.round((now.getTime() - lastModified.getTime()) / 10_000));
  const immutable =
    has('immutable') && !has('no-cache') && life && life > 0 ? ' Not even a reload asks again.' : '';
  return {
    browsers:
      life === undefined
        ? `Get no caching rule, so most keep it for a tenth of its age: about ${period(guess)} now.`
        : keep(life) + immutable,
    cdns: has('private')
      ? never
      : sharedLife === undefined
        ? 'Get no caching rule, so each uses its own default, often a day.'
        : keep(sharedLife),
  };
}
