import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { succeedsInTime } from '@/lib/api/health';
import { Problem } from '@/lib/model/problem';
import type { Services } from '@/lib/services';

export interface Metrics {
  count(labels: { method: string; route: string; status: number }, seconds: number): void;
  scrape(request: Request): Promise<Response>;
}

const openStates = ['planning', 'planned', 'running', 'paused'];

/** No label holds a name of a bucket, key or person, so their number is bounded. */
export function startMetrics(
  { db, keyring, version }: Pick<Services, 'db' | 'keyring' | 'version'>,
  token: string,
): Metrics {
  const register = new Registry();
  const registers = [register];
  collectDefaultMetrics({ register });
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name, help, labelNames, registers });
  gauge('strata_info', 'The running release.', 'version').set({ version }, 1);
  const databaseUp = gauge('strata_database_up', 'Whether the database answered this scrape.');
  const jobs = gauge('strata_jobs', 'Jobs that have not ended, on all replicas.', 'state');
  const alerts = gauge('strata_alerts_open', 'Alerts that nobody has dismissed.');
  const requests = new Counter({
    name: 'strata_http_requests_total',
    help: 'Requests that have ended.',
    labelNames: ['method', 'route', 'status'],
    registers,
  });
  const durations = new Histogram({
    name: 'strata_http_request_duration_seconds',
    help: 'Time to the last byte of the reply.',
    labelNames: ['method', 'route'],
    buckets: [0.01, 0.05, 0.25, 1, 5, 30],
    registers,
  });

  async function readDatabase(): Promise<void> {
    const count = db.fn.countAll<number>().as('count');
    const [byState, open] = await Promise.all([
      db
        .selectFrom('jobs')
        .select(['state', count])
        .where('state', 'in', openStates)
        .groupBy('state')
        .execute(),
      db.selectFrom('alerts').select(count).where('dismissed_at', 'is', null).executeTakeFirstOrThrow(),
    ]);
    for (const state of openStates)
      jobs.set({ state }, byState.find((row) => row.state === state)?.count ?? 0);
    alerts.set(open.count);
  }

  return {
    count({ method, route, status }, seconds) {
      requests.inc({ method, route, status });
      durations.observe({ method, route }, seconds);
    },
    async scrape(request) {
      if (!keyring.same(request.headers.get('authorization') ?? '', `Bearer ${token}`))
        throw new Problem('unauthenticated', 'Send STRATA_METRICS_TOKEN as a bearer token.');
      databaseUp.set(Number(await succeedsInTime(readDatabase())));
      const headers = { 'content-type': register.contentType, 'cache-control': 'no-store' };
      return new Response(await register.metrics(), { headers });
    },
  };
}
