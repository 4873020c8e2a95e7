import type { ObjectDetails } from '@/lib/model/schemas/object';
import { headerFields, headerNames } from './header-names';

type Pair = [name: string, value: string];

/** Drops the rows that were added to a form and left empty. */
export const filledPairs = (pairs: Pair[]): Pair[] => pairs.filter(([name, value]) => name || value);

export function whyDuplicateName(pairs: Pair[]): string | undefined {
  const names = filledPairs(pairs).map(([name]) => name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  return twice === undefined ? undefined : `${JSON.stringify(twice)} is there twice.`;
}

export function headerPairs({ headers }: ObjectDetails): Pair[] {
  return headerFields.flatMap((field): Pair[] =>
    headers[field] === undefined ? [] : [[headerNames[field], headers[field]]],
  );
}

export function encryptionText({ encryption, needsCustomerKey }: ObjectDetails): string {
  if (needsCustomerKey) return 'With a customer key';
  if (!encryption) return 'None reported by storage';
  const { algorithm, kmsKeyId } = encryption;
  return algorithm === 'AES256'
    ? 'With storage’s own keys (SSE-S3)'
    : `${algorithm} ${kmsKeyId ?? ''}`.trim();
}

/** All attributes of a version, as one list. */
export function attributePairs(object: ObjectDetails): Pair[] {
  const labelled = (label: string, values: Record<string, string> | null): Pair[] =>
    Object.entries(values ?? {}).map(([name, value]) => [`${label} ${name}`, value]);
  return [
    ['Storage class', object.storageClass],
    ['Encryption', encryptionText(object)],
    ...headerPairs(object),
    ...labelled('Metadata', object.metadata),
    ...labelled('Tag', object.tags),
  ];
}
