import type { Retention } from './schemas/object';

interface Protection {
  retention: Retention | null;
  legalHold: boolean | null;
}

/** Anything legal shows the exact time, in the one zone that reads the same to everybody. */
function exactUtc(time: string): string {
  return `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

export function activeRetention(retention: Retention | null, now: Date): Retention | undefined {
  return retention && new Date(retention.until) > now ? retention : undefined;
}

export function whyUndeletable(version: Protection, now: Date, bypassGovernance = false): string | undefined {
  if (version.legalHold) return 'This version is under legal hold. Lift the hold first.';
  const retention = activeRetention(version.retention, now);
  if (retention?.mode === 'COMPLIANCE') {
    return `This version is under compliance retention until ${exactUtc(retention.until)}. Nobody can delete it before then.`;
  }
  if (retention && !bypassGovernance) {
    return `This version is under governance retention until ${exactUtc(retention.until)}. Only an admin can bypass that.`;
  }
  return undefined;
}

/** Extending is always allowed. Every other change to a running retention is a bypass, and compliance has none. */
export function whyRetentionFixed(
  current: Retention | null,
  wanted: Retention,
  now: Date,
  bypassGovernance = false,
): string | undefined {
  const running = activeRetention(current, now);
  if (!running) return undefined;
  if (wanted.mode === running.mode && new Date(wanted.until) >= new Date(running.until)) return undefined;
  if (running.mode === 'COMPLIANCE') {
    return `Compliance retention runs until ${exactUtc(running.until)}. It can only be extended.`;
  }
  if (bypassGovernance) return undefined;
  return `Governance retention runs until ${exactUtc(running.until)}. To shorten it or change its mode, an admin must bypass it.`;
}
