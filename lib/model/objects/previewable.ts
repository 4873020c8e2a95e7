import { typeBySignature } from './file-signatures';

export const sniffedBytes = 4096;

/** Many document formats are ZIP files inside, and a list of their parts is not a useful preview. */
const shownZipNames = /(^[^.]*|\.(zip|jar|war|xlsx|xlsm|docx))$/i;

/** Whether a preview would show more than hexadecimal bytes, judged by a file's name and its first bytes. */
export function isPreviewable(name: string, start: Uint8Array): boolean {
  const type = typeBySignature(start);
  if (type === 'application/zip') return shownZipNames.test(name);
  if (type) return type !== 'image/heic';
  const text = String.fromCharCode(...start.subarray(0, sniffedBytes));
  const isTar = text.startsWith('ustar', 257);
  const isWideText = /^(\xFF\xFE|\xFE\xFF|([^\0]\0){8}|(\0[^\0]){8})/.test(text);
  const controls = text.match(/[\0-\x08\x0E-\x1A\x1C-\x1F]/g)?.length ?? 0;
  return isTar || isWideText || controls <= text.length / 100;
}
