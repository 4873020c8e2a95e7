import { sizeText } from '@/components/ui/size';
import { withLocalTimes } from '@/components/ui/time';
import { visibleText } from '@/lib/model/keys';
import type { Fields } from './read-detail';

/** The names that do not explain themselves once they are split into words. */
const fieldLabels = new Map(
  Object.entries({
    at: 'As of',
    caCertificate: 'CA certificate',
    codeToDestroy: 'Code before permanent changes',
    except: 'Excluded items',
    expiresAt: 'Expires',
    keysExpireAt: 'Keys expire',
    keys: 'Selected files',
    folders: 'Selected folders',
    maxDownloads: 'Maximum number of downloads',
    maxFileBytes: 'Maximum file size',
    maxFiles: 'Maximum number of files',
    maxRetentionDays: 'Maximum retention in days',
    maxShareDays: 'Maximum link lifetime in days',
    maxTotalBytes: 'Maximum total size',
    on: 'Legal hold',
    perGiBMonth: 'Price per GiB per month',
    sharePasswords: 'Links need a password',
    to: 'Destination',
    what: 'Scope',
  }),
);

function fieldLabel(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z](?![A-Z])/g, (letter) => ` ${letter.toLowerCase()}`);
  return fieldLabels.get(name) ?? visibleText(words.charAt(0).toUpperCase() + words.slice(1));
}

function valueText(name: string, value: unknown): string {
  if (value === null || value === '') return 'none';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number')
    return /Bytes$|ObjectSize/.test(name)
      ? sizeText(value)
      : value.toLocaleString('en', { maximumFractionDigits: 8 });
  if (typeof value === 'string') return withLocalTimes(visibleText(value));
  if (Array.isArray(value)) return value.map((item: unknown) => valueText(name, item)).join(', ') || 'none';
  const inner = fieldTexts(value as Fields).map((pair) => pair.join(': '));
  return inner.length === 0 ? 'none' : `(${inner.join(', ')})`;
}

/** Each field of a request as a label and a value that a person can read. */
export function fieldTexts(fields: Fields): [label: string, value: string][] {
  return Object.entries(fields).map(([name, value]) => [fieldLabel(name), valueText(name, value)]);
}
