import type { S3Client } from '@aws-sdk/client-s3';
import { refuseIf } from '@/lib/model/problem';
import type { KeyForm, Provider } from './presets/provider';

const keyForms: Record<KeyForm, [pattern: RegExp, description: string]> = {
  'leading slash': [/^\//, 'begins with a slash'],
  'empty segment': [/\/\//, 'has two slashes in a row'],
  'dot segment': [/(^|\/)\.\.?(\/|$)/, 'has . or .. as the name of a file or folder'],
  backslash: [/\\/, 'has a backslash'],
  'long name': [/[^/]{256}/, 'has a file or folder name of more than 255 bytes'],
};

export function whyKeyNotKept({ label, refusesKeysWith }: Provider, key: string): string | undefined {
  // In Latin-1, each byte is one character.
  const bytes = Buffer.from(key).toString('latin1');
  const form = refusesKeysWith.find((name) => keyForms[name][0].test(bytes));
  return form && `${label} cannot keep a key that ${keyForms[form][1]}. Choose another name.`;
}

/** A server that stores `a//b` as `a/b` would read, replace or delete an object that the request does not name. */
export function refuseUnkeptKeys(client: S3Client, provider: Provider): void {
  if (provider.refusesKeysWith.length === 0) return;
  client.middlewareStack.add(
    (next) => (call) => {
      const { Key = '', Prefix = '' } = call.input as { Key?: string; Prefix?: string };
      const folder = Prefix.slice(0, Prefix.lastIndexOf('/') + 1);
      refuseIf('invalid', whyKeyNotKept(provider, Key || folder));
      return next(call);
    },
    { step: 'initialize', name: 'unkeptKeys' },
  );
}

/** Whether this key is a folder marker of which the server keeps no versions, even in a versioned bucket. */
export const isUnversionedMarker = ({ folderMarkers }: Provider, key: string): boolean =>
  folderMarkers !== 'versioned' && key.endsWith('/');

/** MinIO would keep such bytes without versions, and SeaweedFS would not give them back. */
export function refuseBytesInMarker(provider: Provider, key: string): void {
  if (isUnversionedMarker(provider, key))
    refuseIf(
      'invalid',
      `${provider.label} cannot keep content under a key that ends in a slash. Choose another name.`,
    );
}
