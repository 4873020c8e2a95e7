import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from '@/lib/local-store/wire/request';

interface Subject {
  etag: string;
  modified: number;
  marker: boolean;
}

export const readConditions = ['if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since'];
export const writeConditions = ['if-match', 'if-none-match'];

export function quoteEtag(etag: string): string {
  return `"${etag}"`;
}

export function unquoteEtag(etag: string): string {
  return etag.trim().replace(/^"(.*)"$/, '$1');
}

/** Throws when a precondition fails, and returns whether the reader's copy is still good. */
export function isNotModified(headers: Fields, subject: Subject, prefix = ''): boolean {
  const modified = toSecond(subject.modified);
  // A date that is absent or unreadable is NaN, for which both comparisons are false.
  const date = (name: string): number => Date.parse(headers.get(prefix + name) ?? '');
  const match = headers.get(`${prefix}if-match`);
  const noneMatch = headers.get(`${prefix}if-none-match`);
  if (match !== undefined && !matches(match, subject)) throw preconditionFailed(`${prefix}if-match`);
  if (match === undefined && modified > date('if-unmodified-since')) {
    throw preconditionFailed(`${prefix}if-unmodified-since`);
  }
  if (noneMatch !== undefined) return matchesWeakly(noneMatch, subject);
  return modified <= date('if-modified-since');
}

/** A resumed download gets its range only from the object that it started on. */
export function rangeStillApplies(ifRange: string | undefined, subject: Subject): boolean {
  if (ifRange === undefined) return true;
  return ifRange === quoteEtag(subject.etag) || ifRange === new Date(subject.modified).toUTCString();
}

export function checkWriteConditions(headers: Fields, current: Subject | undefined): void {
  const live = current?.marker ? undefined : current;
  const match = headers.get('if-match');
  const noneMatch = headers.get('if-none-match');
  if (noneMatch === '') throw new S3Error('InvalidArgument', 'If-None-Match must be * or a list of ETags.');
  if (match !== undefined) {
    if (!live) throw nothingToMatch();
    if (!matches(match, live)) throw preconditionFailed('if-match');
  }
  if (noneMatch !== undefined && live && matchesWeakly(noneMatch, live))
    throw preconditionFailed('if-none-match');
}

export function checkDeleteCondition(match: string, current: Subject | undefined): void {
  if (!current) throw nothingToMatch();
  if (current.marker || !matches(match, current)) throw preconditionFailed('if-match');
}

export function preconditionFailed(condition: string): S3Error {
  return new S3Error('PreconditionFailed', `The condition ${condition} does not hold.`);
}

function nothingToMatch(): S3Error {
  return new S3Error('NoSuchKey', 'There is no object with this key to match.');
}

function matches(list: string, { etag }: Subject): boolean {
  return list.trim() === '*' || list.split(',').map(unquoteEtag).includes(etag);
}

function matchesWeakly(list: string, subject: Subject): boolean {
  return matches(list.replaceAll('W/', ''), subject);
}

function toSecond(time: number): number {
  return time - (time % 1000);
}
