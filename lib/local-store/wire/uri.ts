import { S3Error } from '@/lib/local-store/s3-error';

/** SigV4's encoding, which leaves only unreserved characters as they are. */
export function uriEncode(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, percentEscape);
}

export function uriEncodePath(path: string): string {
  return uriEncode(path).replaceAll('%2F', '/');
}

/** Takes text as Node reads it off the wire, one character for each byte. */
export function uriDecode(wire: string): string {
  try {
    return decodeURIComponent(wire.replace(/[\x80-\xff]/g, percentEscape));
  } catch {
    throw new S3Error('InvalidURI', 'A name in the request is not percent-encoded UTF-8.');
  }
}

export function parseQuery(wire: string): [string, string][] {
  return wire
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [name, value] = splitOnce(pair.replaceAll('+', ' '), '=');
      return [uriDecode(name), uriDecode(value)];
    });
}

export function splitOnce(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + separator.length)];
}

function percentEscape(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}
