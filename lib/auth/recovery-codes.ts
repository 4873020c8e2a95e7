import { randomInt } from 'node:crypto';

/** It leaves out the characters that are easily confused, such as 0 and o, 1 and l, 5 and s, or 2 and z. */
const alphabet = 'acdefhjkmnprtwxy3479';

export function newRecoveryCodes(): string[] {
  const group = (): string =>
    Array.from({ length: 5 }, () => alphabet.charAt(randomInt(alphabet.length))).join('');
  return Array.from({ length: 10 }, () => [group(), group(), group()].join('-'));
}

/** Codes are compared without regard to case, spaces and hyphens. */
export const comparableCode = (code: string): string => code.replace(/[\s-]/g, '').toLowerCase();
