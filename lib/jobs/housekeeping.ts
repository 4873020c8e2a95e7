import { dropOldTickets } from '@/lib/team/share-downloads';
import type { Workplace } from './job-buckets';
import { sweepRequested } from './request-uploads';

const everyMs = 60_000;

/** Each is safe to run on several replicas at once. */
const chores: ((workplace: Workplace) => Promise<unknown>)[] = [
  sweepRequested,
  ({ db }) => dropOldTickets(db),
];

/** Does the chores now and every minute. Gives the function that stops it. */
export function startHousekeeping(workplace: Workplace): () => void {
  const busy = new Set<unknown>();
  const round = (): void => {
    for (const chore of chores.filter((one) => !busy.has(one))) {
      busy.add(chore);
      void chore(workplace)
        .catch((error: unknown) => workplace.log.error({ err: error }, 'housekeeping failed'))
        .finally(() => busy.delete(chore));
    }
  };
  const timer = setInterval(round, everyMs);
  round();
  return () => clearInterval(timer);
}
