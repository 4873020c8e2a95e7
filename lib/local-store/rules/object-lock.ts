import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from '@/lib/local-store/wire/request';

export const lockModes = ['GOVERNANCE', 'COMPLIANCE'] as const;
export const holdStates = ['ON', 'OFF'] as const;
export const bypassHeader = 'x-amz-bypass-governance-retention';

const modeHeader = 'x-amz-object-lock-mode';
const untilHeader = 'x-amz-object-lock-retain-until-date';
const holdHeader = 'x-amz-object-lock-legal-hold';
export const lockHeaderNames = [modeHeader, untilHeader, holdHeader];

export interface Retention {
  mode: (typeof lockModes)[number];
  until: number;
}

export interface Protection {
  retention?: Retention;
  legalHold?: (typeof holdStates)[number];
}

export interface LockConfiguration {
  defaultRetention?: { mode: Retention['mode']; days?: number; years?: number };
}

export function requireLock(configuration: LockConfiguration | undefined): void {
  if (!configuration) throw new S3Error('InvalidRequest', 'Bucket is missing Object Lock Configuration');
}

export function requestedProtection(headers: Fields, now: number): Protection {
  const [modeText, until, holdText] = lockHeaderNames.map((name) => headers.get(name));
  const mode = lockModes.find((candidate) => candidate === modeText);
  const legalHold = holdStates.find((candidate) => candidate === holdText);
  if (mode !== modeText)
    throw new S3Error('InvalidArgument', `${modeHeader} must be GOVERNANCE or COMPLIANCE.`);
  if (legalHold !== holdText) throw new S3Error('InvalidArgument', `${holdHeader} must be ON or OFF.`);
  if ((mode === undefined) !== (until === undefined)) {
    throw new S3Error('InvalidArgument', `${modeHeader} and ${untilHeader} must be given together.`);
  }
  return { retention: mode && { mode, until: futureDate(until ?? '', now) }, legalHold };
}

export function protectionHeaders({ retention, legalHold }: Protection): Record<string, string | undefined> {
  return {
    [modeHeader]: retention?.mode,
    [untilHeader]: retention && new Date(retention.until).toISOString(),
    [holdHeader]: legalHold,
  };
}

export function futureDate(text: string, now: number): number {
  const time = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/.test(text)
    ? Date.parse(text)
    : NaN;
  if (Number.isNaN(time)) throw new S3Error('InvalidArgument', 'The retain-until date must be in ISO 8601.');
  if (time <= now) throw new S3Error('InvalidArgument', 'The retain-until date must be in the future.');
  return time;
}

export function defaultRetention(lock: LockConfiguration | undefined, now: number): Retention | undefined {
  if (!lock?.defaultRetention) return undefined;
  const { mode, days = 0, years = 0 } = lock.defaultRetention;
  const until = new Date(now);
  until.setUTCFullYear(until.getUTCFullYear() + years, until.getUTCMonth(), until.getUTCDate() + days);
  return { mode, until: until.getTime() };
}

export function whyUndeletable(protection: Protection, bypass: boolean, now: number): string | undefined {
  if (protection.legalHold === 'ON') return 'Object lock protects this version: it is under a legal hold.';
  return whyRetained(protection.retention, bypass, now);
}

/**
 * Keeping the mode without shortening the period is always allowed. Any other change needs the same rights as a
 * delete.
 */
export function whyRetentionStays(
  current: Retention | undefined,
  wanted: Retention | undefined,
  bypass: boolean,
  now: number,
): string | undefined {
  if (current && wanted?.mode === current.mode && wanted.until >= current.until) return undefined;
  return whyRetained(current, bypass, now);
}

function whyRetained(retention: Retention | undefined, bypass: boolean, now: number): string | undefined {
  if (!retention || retention.until <= now || (retention.mode === 'GOVERNANCE' && bypass)) return undefined;
  const until = new Date(retention.until).toISOString();
  return `Object lock protects this version: it has ${retention.mode.toLowerCase()} retention until ${until}.`;
}
