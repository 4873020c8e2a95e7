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

function content(value: Exclude<XmlValue, undefined>): string {
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'object') return escape(String(value));
  let xml = '';
  for (const [name, children] of Object.entries(value)) {
    const end = name.includes(' ') ? name.slice(0, name.indexOf(' ')) : name;
    for (const child of Array.isArray(children) ? children : [children]) {
      if (child !== undefined) xml += `<${name}>${content(child)}</${end}>`;
    }
  }
  return xml;
}

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escape(text: string): string {
  return text.replace(
    /[&<>"\0-\x1f\x85\u2028]/g,
    (c) => entities[c] ?? `&#x${c.charCodeAt(0).toString(16)};`,
  );
}
