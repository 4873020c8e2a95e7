type XmlValue = string | number | boolean | Date | XmlFields | undefined;

/** Children by name, in order. An array repeats the element, and `undefined` leaves it out. A name may end in attributes. */
export interface XmlFields {
  [name: string]: XmlValue | XmlValue[];
}

/** Several groups of fields follow one another, which lets differently named elements interleave. */
export function writeXml(root: string, ...groups: (XmlFields | string)[]): string {
  // Some SDKs do not recognise an error that has a namespace.
  const namespace = root === 'Error' ? '' : ' xmlns="http://s3.amazonaws.com/doc/2006-03-01/"';
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root}${namespace}>${groups.map(content).join('')}</${root}>`;
}

/** A page of a listing passes through here some 12,000 times. */
function content(value: Exclude<XmlValue, undefined>): string {
  if (typeof value === 'string') return escape(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) return value.toISOString();
  let xml = '';
  for (const name in value) {
    const child = value[name];
    xml += Array.isArray(child) ? child.map((each) => element(name, each)).join('') : element(name, child);
  }
  return xml;
}

function element(name: string, value: XmlValue): string {
  if (value === undefined) return '';
  const [start, end] = tagsOf(name);
  return start + content(value) + end;
}

/** Names come from the code and never from a request, so there are few. */
const tags = new Map<string, [start: string, end: string]>();

function tagsOf(name: string): [start: string, end: string] {
  let pair = tags.get(name);
  if (!pair) tags.set(name, (pair = [`<${name}>`, `</${name.split(' ')[0]}>`]));
  return pair;
}

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const special = /[&<>"\0-\x1f\x85\u2028]/g;

function escape(text: string): string {
  if (text.search(special) < 0) return text;
  return text.replace(special, (c) => entities[c] ?? `&#x${c.charCodeAt(0).toString(16)};`);
}
