import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';

type ZipOptions = Parameters<ZipWriter<Uint8Array>['add']>[2];

export async function zipOf(
  files: Record<string, string | Uint8Array | [string | Uint8Array, ZipOptions]>,
  options: ConstructorParameters<typeof ZipWriter>[1] = {},
) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [name, file] of Object.entries(files)) {
    const [content, own] = Array.isArray(file) ? file : [file];
    await writer.add(name, new Uint8ArrayReader(new Uint8Array(Buffer.from(content))), own);
  }
  return Buffer.from(await writer.close());
}

/** The options for an entry whose name is these bytes, in an encoding that the file does not state. */
export const withRawName = (hex: string): ZipOptions => ({
  useUnicodeFileNames: false,
  encodeText: (text) => (text ? new Uint8Array(Buffer.from(hex, 'hex')) : undefined),
});

/** A ZIP64 file of empty entries named by their numbers. A library takes too long to write this many. */
export function zipOfMany(count: number, nameLength = 6) {
  const [locals, directory] = [
    Buffer.alloc(count * (30 + nameLength)),
    Buffer.alloc(count * (46 + nameLength)),
  ];
  for (let index = 0; index < count; index++) {
    const [local, central] = [index * (30 + nameLength), index * (46 + nameLength)];
    const name = String(index).padStart(nameLength, '0');
    locals.write('PK\x03\x04\x14', local);
    locals.writeUInt16LE(nameLength, local + 26);
    locals.write(name, local + 30);
    directory.write('PK\x01\x02\x14\x00\x14', central);
    directory.writeUInt16LE(nameLength, central + 28);
    directory.writeUInt32LE(local, central + 42);
    directory.write(name, central + 46);
  }
  const end = Buffer.alloc(56 + 20 + 22);
  end.write('PK\x06\x06\x2C');
  [count, count, directory.length, locals.length].forEach((value, at) =>
    end.writeUInt32LE(value, 24 + 8 * at),
  );
  end.write('PK\x06\x07', 56);
  end.writeUInt32LE(locals.length + directory.length, 64);
  end.writeUInt32LE(1, 72);
  end.write('PK\x05\x06', 76);
  end.fill(0xff, 84, 96);
  return Buffer.concat([locals, directory, end]);
}

interface TarFields {
  type?: string;
  size?: number;
  /** Further fields by their offsets. */
  at?: Record<number, string | Uint8Array>;
}

export function tarEntry(
  name: string | Uint8Array,
  content: string | Uint8Array = '',
  fields: TarFields = {},
) {
  const body = Buffer.from(content);
  const { type = '0', size = body.length, at } = fields;
  const header = Buffer.alloc(512);
  const octal = (value: number) => value.toString(8).padStart(11, '0');
  const all = {
    0: name,
    124: octal(size),
    136: octal(1_700_000_000),
    148: ' '.repeat(8),
    156: type,
    257: 'ustar\x0000',
    ...at,
  };
  for (const [offset, value] of Object.entries(all)) header.set(Buffer.from(value), Number(offset));
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  return Buffer.concat([header, body, Buffer.alloc((512 - (body.length % 512)) % 512)]);
}

/** A pax header, which sets one value of the next entry. */
export function paxEntry(key: string, value: string) {
  const record = ` ${key}=${value}\n`;
  const length = Buffer.byteLength(record);
  return tarEntry('PaxHeader', `${length + String(length + String(length).length).length}${record}`, {
    type: 'x',
  });
}

export const tarOf = (...entries: Uint8Array[]) => Buffer.concat([...entries, Buffer.alloc(1024)]);

/** Node.js 20 cannot write zstd. This frame is `logText` as the zstd command compresses it, with a checksum. */
export const logFrame = Buffer.from(
  'KLUv/QRYfQQAJhQdEcAljQHG7FTs1lrVDYkDNTgsHgAVABUAtm3btm3btm3btm3btm07ogwiBAYyQjAYwDCNKIMEtm3btm3btm3btm3btm3btm3btm0Htm3btm3btm3btm3btm3btm3btm0H27Zt27Zt27Zt27Zt27Zt27Zt23aBK6gR4O9/B+HPARG8QjB/SCaZYaCqqgrOpw8L',
  'base64',
);
export const logText = Array.from({ length: 300 }, (_, line) => `line ${line % 3} of the log\n`).join('');

const blockBytes = 128 * 1024;

function zstdBlock(type: number, size: number, content: Uint8Array) {
  const header = Buffer.alloc(3);
  header.writeUIntLE((size << 3) | type, 0, 3);
  return Buffer.concat([header, content]);
}

/** A zstd frame. Bytes are stored as they are, and a run of one byte takes four bytes for each 128 KiB. */
export function zstdFrame(...pieces: (string | Uint8Array | { byte: number; times: number })[]) {
  const blocks = pieces.flatMap((piece) => {
    const bytes = typeof piece === 'object' && 'times' in piece ? undefined : Buffer.from(piece);
    const length = bytes?.length ?? piece.times;
    return Array.from({ length: Math.ceil(length / blockBytes) }, (_, index) => {
      const size = Math.min(blockBytes, length - index * blockBytes);
      return bytes
        ? zstdBlock(0, size, bytes.subarray(index * blockBytes, index * blockBytes + size))
        : zstdBlock(2, size, Uint8Array.of(piece.byte));
    });
  });
  return Buffer.concat([Buffer.from('28b52ffd0038', 'hex'), ...blocks, zstdBlock(1, 0, new Uint8Array())]);
}
