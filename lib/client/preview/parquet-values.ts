// hyparquet turns decimals into floating-point numbers and times into dates, and both lose digits. So it is given a
// schema without those annotations, and the stored values are turned into text here.
import type { LogicalType, ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet/src/types.js';
import { hexOf } from '../bytes';
import { dateText, timestampText, timeText } from './parquet-times';

const maxCellLength = 10_000;
const convertedByLibrary = ['UUID', 'FLOAT16', 'GEOMETRY', 'GEOGRAPHY'];

/** For INT96 timestamps and the values inside a VARIANT, which only the library can decode. */
export const exactParsers: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (ticks) => timestampText(ticks, 'MILLIS'),
  timestampFromMicroseconds: (ticks) => timestampText(ticks, 'MICROS'),
  timestampFromNanoseconds: (ticks) => timestampText(ticks, 'NANOS'),
  dateFromDays: dateText,
};

/** The flat schema that makes the library return values as they are stored. */
export function storedSchema({ element, children }: SchemaTree, inVariant = false): SchemaElement[] {
  const type = element.logical_type?.type ?? '';
  const isVariant = inVariant || type === 'VARIANT';
  const kept = isVariant || convertedByLibrary.includes(type);
  return [
    kept ? element : { ...element, converted_type: undefined, logical_type: undefined },
    ...children.flatMap((child) => storedSchema(child, isVariant)),
  ];
}

/** Older writers state only a converted type. */
function logicalTypeOf(element: SchemaElement): LogicalType | undefined {
  const { logical_type: logical, converted_type: converted, scale = 0, precision = 0 } = element;
  if (logical?.type) return logical;
  switch (converted) {
    case 'DECIMAL':
      return { type: converted, scale, precision };
    case 'UTF8':
      return { type: 'STRING' };
    case 'MAP_KEY_VALUE':
      return { type: 'MAP' };
    case 'TIME_MILLIS':
    case 'TIME_MICROS':
    case 'TIMESTAMP_MILLIS':
    case 'TIMESTAMP_MICROS':
      return {
        type: converted.startsWith('TIME_') ? 'TIME' : 'TIMESTAMP',
        unit: converted.endsWith('MILLIS') ? 'MILLIS' : 'MICROS',
        isAdjustedToUTC: true,
      };
    case 'DATE':
    case 'ENUM':
    case 'JSON':
    case 'BSON':
    case 'INTERVAL':
    case 'LIST':
    case 'MAP':
      return { type: converted };
    default: {
      const [, unsigned, bits] = /^(U?)INT_(\d+)$/.exec(converted ?? '') ?? [];
      return bits ? { type: 'INTEGER', bitWidth: Number(bits), isSigned: !unsigned } : undefined;
    }
  }
}

export function typeText(element: SchemaElement): string {
  const logical = logicalTypeOf(element);
  let name: string | undefined = logical?.type;
  if (logical?.type === 'DECIMAL') name = `DECIMAL(${logical.precision}, ${logical.scale})`;
  if (logical?.type === 'INTEGER') name = `${logical.isSigned ? '' : 'U'}INT_${logical.bitWidth}`;
  if (logical && 'unit' in logical)
    name = `${name}(${logical.unit}${logical.isAdjustedToUTC ? ', UTC' : ''})`;
  return [name, element.type].filter(Boolean).join(', as ') || 'STRUCT';
}

function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0 || scale > maxCellLength) return scale === 0 ? String(unscaled) : `${unscaled}e${-scale}`;
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Rounds to the 11 significant bits of a FLOAT16. */
function roundToHalf(value: number): number {
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), -14) - 10);
  return Math.round(value / step) * step;
}

/** The fewest digits that `round` turns back into the stored value. */
function floatText(value: number, round: (value: number) => number): string {
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; digits <= 9 && !Number.isSafeInteger(value); digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (round(shorter) === value) return String(shorter);
  }
  return String(value);
}

const binaryText = (bytes: Uint8Array): string => `0x${hexOf(bytes.subarray(0, maxCellLength / 2))}`;

function bytesText(bytes: Uint8Array, logical: LogicalType | undefined, element: SchemaElement): string {
  if (logical?.type === 'DECIMAL')
    return decimalText(BigInt.asIntN(8 * bytes.length, BigInt(`0x0${hexOf(bytes)}`)), logical.scale);
  if (logical?.type === 'INTERVAL' && bytes.length === 12) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const seconds = decimalText(BigInt(view.getUint32(8, true)), 3);
    return `P${view.getUint32(0, true)}M${view.getUint32(4, true)}DT${seconds}S`;
  }
  const isText = ['STRING', 'ENUM', 'JSON'].includes(logical?.type ?? '');
  if (!isText && (logical || element.type !== 'BYTE_ARRAY')) return binaryText(bytes);
  try {
    const start = bytes.subarray(0, 4 * maxCellLength);
    const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    const text = decoder.decode(start, { stream: start.length < bytes.length });
    // Some writers store text without saying so.
    return isText || !/[\0-\x08\x0E-\x1F]/.test(text) ? text : binaryText(bytes);
  } catch {
    return binaryText(bytes);
  }
}

function numberText(
  value: number | bigint,
  logical: LogicalType | undefined,
  element: SchemaElement,
): string {
  switch (logical?.type) {
    case 'DECIMAL':
      return decimalText(BigInt(value), logical.scale);
    case 'DATE':
      return dateText(Number(value));
    case 'TIME':
      return timeText(BigInt(value), logical.unit) + (logical.isAdjustedToUTC ? 'Z' : '');
    case 'TIMESTAMP':
      return timestampText(BigInt(value), logical.unit) + (logical.isAdjustedToUTC ? 'Z' : '');
    case 'INTEGER':
      return String(logical.isSigned ? value : BigInt.asUintN(logical.bitWidth, BigInt(value)));
    case 'FLOAT16':
      return floatText(Number(value), roundToHalf);
    default:
      if (typeof value === 'bigint') return String(value);
      return floatText(value, element.type === 'FLOAT' ? Math.fround : Number);
  }
}

function leafText(value: unknown, element: SchemaElement): string {
  const logical = logicalTypeOf(element);
  if (value instanceof Uint8Array) return bytesText(value, logical, element);
  if (typeof value === 'number' || typeof value === 'bigint') return numberText(value, logical, element);
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, inner: unknown) => {
    if (inner instanceof Uint8Array) return binaryText(inner);
    return typeof inner === 'bigint' ? String(inner) : inner;
  });
}

const isLeaf = ({ children, element }: SchemaTree): boolean =>
  children.length === 0 || element.logical_type?.type === 'VARIANT';
const fieldOf = (group: unknown, { element }: SchemaTree): unknown =>
  (group as Record<string, unknown> | undefined)?.[element.name];
const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Stops once the text is longer than a cell shows. */
function joined<Item>(items: Item[], textOf: (item: Item) => string): string {
  let text = '';
  for (const item of items) {
    if (text.length > maxCellLength) break;
    text += (text && ',') + textOf(item);
  }
  return text;
}

function fieldText(value: unknown, node: SchemaTree): string {
  if (node.element.repetition_type !== 'REPEATED') return nestedText(value, node);
  return `[${joined(itemsOf(value), (item) => nestedText(item, node))}]`;
}

/** Writes a value in the style of JSON, with every digit of its numbers. */
function nestedText(value: unknown, node: SchemaTree): string {
  if (value === null || value === undefined) return 'null';
  const type = logicalTypeOf(node.element)?.type;
  if (isLeaf(node)) {
    const text = leafText(value, node.element);
    const isBare = type
      ? /^(DECIMAL|INTEGER|FLOAT16|JSON|VARIANT|GEO)/.test(type)
      : ['number', 'bigint', 'boolean'].includes(typeof value);
    return isBare ? text : JSON.stringify(text);
  }
  const [entry] = node.children;
  if (entry?.element.repetition_type === 'REPEATED' && node.children.length === 1) {
    const items = itemsOf(fieldOf(value, entry));
    const [first, second] = entry.children;
    const part = (item: unknown, child: SchemaTree): string => fieldText(fieldOf(item, child), child);
    if (type === 'MAP' && first && second)
      return `{${joined(items, (item) => `${part(item, first)}:${part(item, second)}`)}}`;
    // In older files, the repeated field is the element itself.
    const isWrapper = first && !second && !/^array$|_tuple$/.test(entry.element.name);
    if (type === 'LIST')
      return isWrapper ? `[${joined(items, (item) => part(item, first))}]` : fieldText(items, entry);
  }
  return `{${joined(node.children, (child) => `${JSON.stringify(child.element.name)}:${fieldText(fieldOf(value, child), child)}`)}}`;
}

/** The text of a value that was read with `storedSchema`. `column` is from the file's own schema. */
export function cellText(value: unknown, column: SchemaTree): string | null {
  if (value === null || value === undefined) return null;
  const isFlat = isLeaf(column) && column.element.repetition_type !== 'REPEATED';
  const text = isFlat ? leafText(value, column.element) : fieldText(value, column);
  return text.length > maxCellLength ? `${text.slice(0, maxCellLength)}… (the rest is not shown)` : text;
}
