import { SaxesParser } from 'saxes';
import { Problem } from '@/lib/model/problem';
import type { SettingValue } from '@/lib/model/settings/names';

/*
 * Between S3's XML and the AWS CLI's JSON. The SDK would drop every element that it does not know, and saving would then
 * delete a provider's own fields, so this carries whatever it is given and only renames.
 */

/** Elements that repeat, by the name of their list in JSON. `Parent/Element` is for one parent only. */
const lists: Record<string, string | undefined> = {
  ...Object.fromEntries(
    [
      'CORSRule',
      'AllowedHeader',
      'AllowedMethod',
      'AllowedOrigin',
      'ExposeHeader',
      'Transition',
      'NoncurrentVersionTransition',
    ]
      .concat(['TopicConfiguration', 'QueueConfiguration', 'Event', 'FilterRule', 'And/Tag'])
      .concat([
        'LifecycleConfiguration/Rule',
        'ServerSideEncryptionConfiguration/Rule',
        'OwnershipControls/Rule',
        'ReplicationConfiguration/Rule',
      ])
      .map((path) => [path, `${path.replace(/.*\//, '')}s`]),
  ),
  CloudFunctionConfiguration: 'LambdaFunctionConfigurations',
  EncryptionType: 'EncryptionType',
};
/** Elements that hold nothing but a list, with the name of its items. */
const wrappers: Record<string, string | undefined> = {
  TagSet: 'Tag',
  AccessControlList: 'Grant',
  TargetGrants: 'Grant',
  RoutingRules: 'RoutingRule',
};
const renamed: Record<string, string | undefined> = {
  AccessControlList: 'Grants',
  MfaDelete: 'MFADelete',
  Topic: 'TopicArn',
  Queue: 'QueueArn',
  CloudFunction: 'LambdaFunctionArn',
  'Filter/S3Key': 'Key',
};
const numbers =
  /^(\w*Days|Years|NewerNoncurrentVersions|DaysAfterInitiation|ObjectSize\w+|MaxAgeSeconds|Priority|Minutes)$/;
const flags = /^(ExpiredObjectDeleteMarker|BucketKeyEnabled|(Block|Ignore|Restrict)Public\w+)$/;
const groups = /^(Filter|And|Expiration|EventBridgeConfiguration|SimplePrefix|PartitionedPrefix|Redirect)$/;

interface Element {
  name: string;
  type?: string;
  text: string;
  children: Element[];
}

const lookUp = (
  table: Record<string, string | undefined>,
  parent: string,
  name: string,
): string | undefined =>
  [`${parent}/${name}`, name].flatMap((path) => (Object.hasOwn(table, path) ? table[path] : []))[0];

function fieldsOf({ name: parent, type, children }: Element): SettingValue {
  const fields = new Map<string, unknown>(type ? [['Type', type]] : []);
  for (const name of new Set(children.map((child) => child.name))) {
    const values = children.filter((child) => child.name === name).map(valueOf);
    const list = lookUp(lists, parent, name);
    fields.set(list ?? lookUp(renamed, parent, name) ?? name, list || values.length > 1 ? values : values[0]);
  }
  return Object.fromEntries(fields);
}

function valueOf(element: Element): unknown {
  const { name, text, children } = element;
  if (lookUp(wrappers, '', name)) return children.map(valueOf);
  if (children.length > 0 || groups.test(name)) return fieldsOf(element);
  if (numbers.test(name) && /^\d+$/.test(text)) return Number(text);
  return flags.test(name) ? text.toLowerCase() === 'true' : text;
}

/** Undefined where the text is no XML document with this root, to which Ceph may add a word in front. */
export function fromXml(xml: string, root: string): SettingValue | undefined {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const top: Element = { name: '', text: '', children: [] };
  const open = [top];
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, type: attributes['xsi:type'], text: '', children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  const append = (text: string): void => void ((open.at(-1) ?? top).text += text);
  parser.on('text', append);
  parser.on('cdata', append);
  parser.on('closetag', () => open.pop());
  try {
    parser.write(xml).close();
  } catch {
    return undefined;
  }
  return top.children[0]?.name.endsWith(root) ? fieldsOf(top.children[0]) : undefined;
}

function escaped(text: string): string {
  if (/[\0-\x08\v\f\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/u.test(text))
    throw new Problem('invalid', `XML cannot carry a character in ${JSON.stringify(text)}.`);
  return text.replace(/[<>&"\r]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function elementFor(parent: string, field: string): string {
  const entries = [...Object.entries(lists), ...Object.entries(renamed)];
  const path = entries.find(
    ([where, name]) => name === field && (!where.includes('/') || where.startsWith(`${parent}/`)),
  )?.[0];
  if (!/^[A-Za-z][\w.-]*$/.test(field))
    throw new Problem('invalid', `${JSON.stringify(field)} cannot be the name of a field.`);
  return path?.replace(/.*\//, '') ?? field;
}

function xmlOf(name: string, value: unknown, attributes = ''): string {
  if (value === undefined || value === null) return '';
  const item = lookUp(wrappers, '', name);
  if (Array.isArray(value)) {
    const items = value.map((inner) => xmlOf(item ?? name, inner)).join('');
    return item ? `<${name}>${items}</${name}>` : items;
  }
  if (typeof value !== 'object') return `<${name}>${escaped(String(value))}</${name}>`;
  if (name === 'Grantee' && 'Type' in value) {
    const { Type, ...grantee } = value;
    return xmlOf(
      name,
      grantee,
      ` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="${escaped(String(Type))}"`,
    );
  }
  const children = Object.entries(value).map(([field, inner]) => xmlOf(elementFor(name, field), inner));
  return `<${name}${attributes}>${children.join('')}</${name}>`;
}

export const toXml = (value: SettingValue, root: string): string =>
  xmlOf(root, value, ' xmlns="http://s3.amazonaws.com/doc/2006-03-01/"');
