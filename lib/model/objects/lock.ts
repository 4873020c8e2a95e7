import { count } from '../count';
import type { Period } from '../schemas/common';
import type { Retention } from '../schemas/object';
import { dayMs } from '../time';

interface Protection {
  retention: Retention | null;
  legalHold: boolean | null;
  eventHold?: Period;
}

export function periodText({ days = 0, years }: Period): string {
  return years ? count(years, 'year') : count(days, 'day');
}

/** Strata does not change the retention of such a version, because that request could release the hold. */
export function whyEventHeld({ eventHold }: Pick<Protection, 'eventHold'>): string | undefined {
  if (!eventHold) return undefined;
  const after = (eventHold.days ?? eventHold.years) ? `, and for ${periodText(eventHold)} after that` : '';
  return `This version is under an event hold. It is protected until the hold is released with another S3 client${after}.`;
}

/** A time in a message, such as "3 Dec 2026, 14:05:09 UTC". It has the pages' format, and reads the same to everybody. */
export function exactUtc(time: string): string {
  return new Date(time).toUTCString().replace(/^\w+, 0?(.+) (\S+) GMT$/, '$1, $2 UTC');
}

export function activeRetention(retention: Retention | null, now: Date): Retention | undefined {
  return retention && new Date(retention.until) > now ? retention : undefined;
}

export function whyUndeletable(version: Protection, now: Date, bypassGovernance = false): string | undefined {
  if (version.legalHold) return 'This version is under legal hold. Lift the hold first.';
  if (version.eventHold) return whyEventHeld(version);
  const retention = activeRetention(version.retention, now);
  if (retention?.mode === 'COMPLIANCE') {
    return `This version is under compliance retention until ${exactUtc(retention.until)}. Nobody can delete it before then.`;
  }
  if (retention && !bypassGovernance) {
    return `This version is under governance retention until ${exactUtc(retention.until)}. Only an admin can bypass that.`;
  }
  return undefined;
}

/** The sentence that says when a version can be deleted. */
export function whenDeletable(version: Protection, now: Date, timeText: (time: string) => string): string {
  if (version.eventHold) return 'This version cannot be deleted while its event hold is on.';
  const retention = activeRetention(version.retention, now);
  const lifted = version.legalHold ? 'once the legal hold is lifted' : undefined;
  if (!retention) return `This version can be deleted ${lifted ?? 'now'}.`;
  const sooner =
    retention.mode === 'GOVERNANCE'
      ? 'or sooner by an admin who bypasses governance'
      : 'and by nobody before';
  return `This version can be deleted from ${timeText(retention.until)}, ${sooner}${lifted ? `, but only ${lifted}` : ''}.`;
}

/**
 * A change that does not weaken the retention is always allowed. Any other change to an active retention needs a
 * bypass, which compliance mode does not have. Null clears the retention.
 */
export function whyRetentionFixed(
  current: Retention | null,
  wanted: Retention | null,
  now: Date,
  bypassGovernance = false,
): string | undefined {
  const running = activeRetention(current, now);
  if (!running) return undefined;
  const asStrict = wanted?.mode === 'COMPLIANCE' || wanted?.mode === running.mode;
  if (wanted && asStrict && new Date(wanted.until) >= new Date(running.until)) return undefined;
  if (running.mode === 'COMPLIANCE') {
    return `Compliance retention runs until ${exactUtc(running.until)}. It can only be extended.`;
  }
  if (bypassGovernance) return undefined;
  return `Governance retention runs until ${exactUtc(running.until)}. To shorten or clear it, an admin must bypass it.`;
}

export function whyOverCap(maxDays: number | null, until: string, now: Date): string | undefined {
  if (maxDays === null || Date.parse(until) <= now.getTime() + maxDays * dayMs) return undefined;
  return `Only an admin can set retention for more than ${count(maxDays, 'day')}.`;
}

export const protectionStatuses = ['held', 'retained', 'lapsing', 'unprotected', 'unknown'] as const;
export type ProtectionStatus = (typeof protectionStatuses)[number];
export const lapsingDays = 30;

/** `readable` is whether storage reported both retention and legal hold. Otherwise nothing is called unprotected. */
export function protectionStatus(version: Protection, readable: boolean, now: Date): ProtectionStatus {
  if (version.legalHold || version.eventHold) return 'held';
  const retention = activeRetention(version.retention, now);
  if (retention)
    return Date.parse(retention.until) - now.getTime() > lapsingDays * dayMs ? 'retained' : 'lapsing';
  return readable ? 'unprotected' : 'unknown';
}

/** A change to one of the two locks, for the audit log. */
export function describeLock({
  retention,
  legalHold,
}: {
  retention?: Retention | null;
  legalHold?: boolean;
}): string {
  if (retention === undefined) return legalHold ? 'Legal hold placed.' : 'Legal hold lifted.';
  return retention ? `${retention.mode} until ${exactUtc(retention.until)}.` : 'Retention cleared.';
}
