import { isUtf8 } from 'node:buffer';
import { SaxesParser } from 'saxes';
import { notImplemented, S3Error } from '@/lib/local-store/s3-error';

const maxDepth = 8;
const maxNodes = 80_000;

export class XmlElement {
  content = '';
  readonly children: XmlElement[] = [];

  constructor(readonly name: string) {}

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  one(name: string): XmlElement | undefined {
    const [first, second] = this.all(name);
    if (second) throw malformedXml(`${this.name} has more than one ${name}.`);
    return first;
  }

  text(name: string): string | undefined {
    return this.one(name)?.allowing().content;
  }

  required(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw malformedXml(`${this.name} lacks ${name}.`);
    return text;
  }

  choice<Value extends string>(name: string, values: readonly Value[]): Value {
    const text = this.required(name);
    const value = values.find((candidate) => candidate === text);
    if (!value) throw malformedXml(`${name} must be ${values.join(' or ')}.`);
    return value;
  }

  integer(name: string): number | undefined {
    const text = this.text(name)?.trim();
    if (text !== undefined && !/^-?\d{1,15}$/.test(text)) throw malformedXml(`${name} must be an integer.`);
    return text === undefined ? undefined : Number(text);
  }

  boolean(name: string): boolean | undefined {
    const text = this.text(name)?.trim().toLowerCase();
    if (text !== undefined && text !== 'true' && text !== 'false')
      throw malformedXml(`${name} must be true or false.`);
    return text === undefined ? undefined : text === 'true';
  }

  /** Refuses other children, so that no setting is accepted and then dropped. */
  allowing(...names: string[]): this {
    const unknown = this.children.find((child) => !names.includes(child.name));
    if (unknown) throw notImplemented(`${unknown.name} in ${this.name}`);
    return this;
  }
}

export function readXml(bytes: Buffer, rootName: string): XmlElement {
  if (bytes.length === 0) return new XmlElement(rootName);
  if (!isUtf8(bytes)) throw malformedXml('It is not UTF-8.');
  const document = new XmlElement('');
  const open = [document];
  let nodes = 0;
  const count = (): void => {
    if (++nodes > maxNodes) throw malformedXml('It has too many elements.');
  };
  const append = (text: string): void => {
    const element = open.at(-1);
    if (element) element.content += text;
  };

  const parser = new SaxesParser({ defaultXMLVersion: '1.1', forceXMLVersion: true });
  parser.on('error', (error) => {
    throw malformedXml(error.message);
  });
  parser.on('doctype', () => {
    throw malformedXml('A document type declaration is not allowed.');
  });
  parser.on('attribute', count);
  parser.on('opentag', ({ name }) => {
    count();
    if (open.length > maxDepth) throw malformedXml('It is nested too deeply.');
    const element = new XmlElement(name.slice(name.indexOf(':') + 1));
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', append);
  parser.on('cdata', append);
  parser.write(escapeControls(bytes.toString())).close();

  const root = document.one(rootName);
  if (!root) throw malformedXml(`Its root must be ${rootName}.`);
  return root;
}

export function malformedXml(reason: string): S3Error {
  return new S3Error('MalformedXML', `The XML is not valid. ${reason}`);
}

const controls = /[\x01-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028]/g;

/** SDKs write control characters in keys as they are, and XML 1.1 takes them only as references. */
function escapeControls(xml: string): string {
  const reference = (character: string): string => `&#${character.charCodeAt(0)};`;
  return xml
    .split(/(<!\[CDATA\[[^]*?(?:\]\]>|$))/)
    .map((piece, index) =>
      piece.replace(controls, index % 2 ? (c) => `]]>${reference(c)}<![CDATA[` : reference),
    )
    .join('');
}
