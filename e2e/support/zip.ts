import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { fromBufferPromise } from 'yauzl';

/** The entries of a ZIP by name, read by a reader that is not the writer's, and with each checksum checked. */
export async function unzip(bytes: Buffer) {
  const files: Record<string, Buffer> = {};
  const zip = await fromBufferPromise(bytes, { strictFileNames: true });
  for await (const entry of zip.eachEntry()) {
    const content = await buffer(await zip.openReadStreamPromise(entry));
    if (crc32(content) !== entry.crc32) throw new Error(`${entry.fileName} has a wrong checksum`);
    files[entry.fileName] = content;
  }
  return files;
}
