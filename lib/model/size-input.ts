const prefixes = 'KMGTP';

/** The bytes in a size such as "20 GB" or "1.5 GiB". A number without a unit is refused, because it is ambiguous. */
export function parseSize(text: string): number | undefined {
  const [, amount, prefix, binary] =
    /^\s*(\d+(?:\.\d+)?)\s*(?:([KMGTP])(i)?B|B|bytes?)\s*$/i.exec(text) ?? [];
  if (amount === undefined) return undefined;
  const power = prefix ? prefixes.indexOf(prefix.toUpperCase()) + 1 : 0;
  const bytes = Math.round(Number(amount) * (binary ? 1024 : 1000) ** power);
  return Number.isSafeInteger(bytes) ? bytes : undefined;
}

/** The shortest text that `parseSize` reads as exactly this size. */
export function exactSizeText(bytes: number): string {
  const texts = [...prefixes].flatMap((prefix, index) => [
    `${bytes / 1024 ** (index + 1)} ${prefix}iB`,
    `${bytes / 1000 ** (index + 1)} ${prefix}B`,
  ]);
  return texts
    .filter((text) => parseFloat(text) >= 1 && parseSize(text) === bytes)
    .reduce((best, text) => (text.length < best.length ? text : best), `${bytes} bytes`);
}
