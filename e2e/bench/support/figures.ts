import { test } from '@playwright/test';

export interface Figure {
  work: string;
  measured: string;
  beside?: string;
  ratio?: string;
  target?: string;
  met?: boolean;
}

/** Adds a row to the table. The rows of a benchmark that fails are not printed. */
export function report(figure: Figure) {
  test.info().annotations.push({ type: 'figure', description: JSON.stringify(figure) });
}

export function reportRatio(
  work: string,
  seconds: number,
  other: { name: string; seconds: number },
  most: number,
) {
  const ratio = seconds / other.seconds;
  report({
    work,
    measured: `${seconds.toFixed(1)} s`,
    beside: `${other.name} ${other.seconds.toFixed(1)} s`,
    ratio: `${ratio.toFixed(2)} ×`,
    target: `at most ${most} ×`,
    met: ratio <= most,
  });
}

export function reportMemory(work: string, bytes: number, underMB: number) {
  report({
    work,
    measured: `${Math.round(bytes / 1e6)} MB`,
    target: `under ${underMB} MB`,
    met: bytes < underMB * 1e6,
  });
}

export async function secondsOf(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

export const median = (values: number[]) => percentile(values, 0.5);
