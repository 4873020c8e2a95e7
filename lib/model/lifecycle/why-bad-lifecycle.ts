import { dayMs } from '../time';
import { type Lifecycle, type LifecycleRule, ruleDate, ruleSchema } from './configuration';
import { filterOf } from './filter';

/** Why S3 would refuse a configuration of the right shape. Which classes exist is left to the server. */
export function whyBadLifecycle({ Rules }: Lifecycle): string | undefined {
  if (Rules.length < 1 || Rules.length > 1000) return 'A lifecycle configuration has 1 to 1,000 rules.';
  for (const [index, rule] of Rules.entries()) {
    const repeated = rule.ID && Rules.findIndex(({ ID }) => ID === rule.ID) < index;
    const reason = repeated
      ? `Another rule has the ID ${rule.ID}.`
      : (whyBadFilter(rule) ?? whyBadActions(rule));
    if (reason) return `Rule ${index + 1}: ${reason}`;
  }
  return undefined;
}

function given(...values: unknown[]): number {
  return values.filter((value) => value !== undefined).length;
}

function whyBadFilter(rule: LifecycleRule): string | undefined {
  const { tags, largerThan, smallerThan } = filterOf(rule);
  if ((rule.ID?.length ?? 0) > 255) return 'An ID has at most 255 characters.';
  // A rule that lost its filter on the way must not come to mean the whole bucket.
  if (given(rule.Prefix, rule.Filter) !== 1)
    return 'Give either Filter or Prefix. An empty Filter is the whole bucket.';
  if (given(...Object.values(rule.Filter ?? {})) > 1) return 'Several tests in a Filter go inside And.';
  if (new Set(tags.map(({ Key }) => Key)).size < tags.length) return 'Two tags have the same key.';
  if ((largerThan ?? 0) < 0 || (smallerThan ?? Infinity) <= (largerThan ?? 0))
    return 'The upper size limit must be larger than the lower one.';
  const aboutNoObject = rule.AbortIncompleteMultipartUpload ?? rule.Expiration?.ExpiredObjectDeleteMarker;
  if (aboutNoObject && tags.length + given(largerThan, smallerThan) > 0)
    return 'Uploads and delete markers cannot be chosen by tag or size.';
  return undefined;
}

function whyBadActions(rule: LifecycleRule): string | undefined {
  const { Expiration: expiry, NoncurrentVersionExpiration: removal } = rule;
  const { Transitions: moves = [], NoncurrentVersionTransitions: oldMoves = [] } = rule;
  const abort = rule.AbortIncompleteMultipartUpload;
  // Some servers have actions of their own.
  const own = Object.keys(rule).some((field) => !(field in ruleSchema.shape));
  if (!own && given(expiry, removal, abort, ...moves, ...oldMoves) === 0)
    return 'The rule has no action. Add an expiry, a move or another action.';
  if (expiry && given(expiry.Date, expiry.Days, expiry.ExpiredObjectDeleteMarker) !== 1)
    return 'Choose only one of these: an expiry date, days until expiry, or removing orphaned delete markers.';
  if (moves.some((move) => given(move.Date, move.Days) !== 1))
    return 'A transition needs either a date or a number of days.';
  if ((expiry?.Days ?? 1) < 1) return 'The days until objects expire must be 1 or more.';
  if (removal && (removal.NoncurrentDays ?? 0) < 1)
    return 'The days until old versions are deleted must be 1 or more.';
  if (abort && (abort.DaysAfterInitiation ?? 0) < 1)
    return 'The days until incomplete uploads are aborted must be 1 or more.';
  if (
    moves.some(({ Days = 0 }) => Days < 0) ||
    oldMoves.some(({ NoncurrentDays = -1 }) => NoncurrentDays < 0)
  )
    return 'The days of a transition must be 0 or more.';

  const timings = [expiry ?? {}, ...moves];
  if (timings.some(({ Date }) => Date !== undefined && ruleDate(Date) % dayMs !== 0))
    return 'A date must be at midnight UTC, in ISO 8601 format.';
  if (timings.some(({ Date }) => Date) && timings.some(({ Days }) => Days !== undefined))
    return 'One rule cannot use both a date and a number of days.';
  if ([removal ?? {}, ...oldMoves].some(({ NewerNoncurrentVersions: kept = 1 }) => kept < 1 || kept > 100))
    return 'The number of old versions to keep must be 1 to 100.';
  if ([moves, oldMoves].some((list) => new Set(list.map((move) => move.StorageClass)).size < list.length))
    return 'Two transitions have the same storage class.';
  const tooLate =
    moves.some(({ Days = -1 }) => Days >= (expiry?.Days ?? Infinity)) ||
    oldMoves.some(({ NoncurrentDays = -1 }) => NoncurrentDays >= (removal?.NoncurrentDays ?? Infinity));
  return tooLate ? 'A transition must come before the expiration.' : undefined;
}
