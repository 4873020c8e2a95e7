const units = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

/** A size in a message, such as "5 bytes" or "1.5 GiB". It rounds down, so that a limit is never overstated. */
export function sizeInWords(bytes: number): string {
  const power = units.findLastIndex((_, index) => bytes >= 1024 ** (index + 1)) + 1;
  if (power === 0) return `${bytes.toLocaleString('en')} ${bytes === 1 ? 'byte' : 'bytes'}`;
  return `${(Math.floor((bytes / 1024 ** power) * 10) / 10).toLocaleString('en')} ${units[power - 1]}`;
}
