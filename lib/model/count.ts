/** Formats a number with its noun, such as "1 day" or "1,200 days". */
export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}
