import { nameOf, parentOf } from '../keys';

/** The name for keeping both: `report.csv` becomes `report (2).csv`. */
export function numberedKey(key: string, number: number | string): string {
  const name = nameOf(key);
  const extension = /(?<=.)(\.tar)?\.[^.\s]+$/u.exec(name)?.[0] ?? '';
  return `${parentOf(key)}${name.slice(0, name.length - extension.length)} (${number})${extension}`;
}
