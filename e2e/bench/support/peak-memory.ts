import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';

function bytesIn(pid: number, field: string) {
  return (
    Number(new RegExp(`${field}:\\s+(\\d+) kB`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024
  );
}

/** What a process holds in memory, by Linux's own count. */
export const rssOf = (pid: number) => bytesIn(pid, 'VmRSS');

/** The most that it has ever held. */
export const peakRss = (pid: number) => bytesIn(pid, 'VmHWM');

/** Samples the page's heap with its array buffers, five times a second. Returns what ends that and tells the peak. */
export async function watchHeap(page: Page) {
  const devTools = await page.context().newCDPSession(page);
  let peak = 0;
  const sample = async () => {
    const {
      usedSize,
      backingStorageSize = 0,
      embedderHeapUsedSize = 0,
    } = await devTools.send('Runtime.getHeapUsage');
    peak = Math.max(peak, usedSize + backingStorageSize + embedderHeapUsedSize);
  };
  const timer = setInterval(() => sample().catch(() => clearInterval(timer)), 200);
  return async () => {
    clearInterval(timer);
    await sample();
    return peak;
  };
}
