import { z } from 'zod';
import { everyBucket, readSchedule, setSchedule } from '@/lib/housekeeping/scan-schedule';
import { connectionScans, scanConnection } from '@/lib/jobs/control/scan-connection';
import { count } from '@/lib/model/count';
import { scanIntervalSchema, scanScheduleSchema } from '@/lib/model/schemas/usage';
import { route } from '../frame/route';

const onConnection = { needs: 'bucket:scan', on: 'connection' } as const;

export const connectionScanRoutes = [
  route(
    {
      ...onConnection,
      method: 'post',
      path: '/connections/{connection}/scan',
      summary: 'Scan every bucket of a connection, with one job for each bucket',
      action: 'index.scan-connection',
      records: 'outcome',
      reply: z.object({ started: z.int(), alreadyRunning: z.int() }),
      creates: true,
    },
    async ({ services, params, caller, audit }) => {
      const result = await scanConnection(services, caller, params.connection);
      audit.add({ detail: `Started ${count(result.started, 'scan')}.` });
      return result;
    },
  ),
  route(
    {
      ...onConnection,
      method: 'get',
      path: '/connections/{connection}/scan',
      summary: 'A connection’s scan schedule, and its running and failed scans',
      action: 'index.read-connection',
      reply: z.object({
        running: z.int().describe('Scans that are running or queued.'),
        failed: z
          .array(z.object({ bucket: z.string(), job: z.string(), error: z.string() }))
          .describe('The buckets whose latest scan failed in the last 24 hours.'),
        schedule: scanScheduleSchema.nullable(),
      }),
    },
    async ({ services, params }) => {
      const { id } = await services.connections.get(params.connection);
      return {
        ...(await connectionScans(services.db, id)),
        schedule: await readSchedule(services, everyBucket(id)),
      };
    },
  ),
  route(
    {
      ...onConnection,
      method: 'put',
      path: '/connections/{connection}/scan-schedule',
      summary: 'Regularly scan each bucket that has no schedule of its own. Null removes the schedule',
      action: 'index.schedule-connection',
      body: z.object({ everyHours: scanIntervalSchema.nullable() }),
    },
    async ({ services, params, body, caller, audit }) => {
      const { id } = await services.connections.get(params.connection);
      audit.add({ detail: body.everyHours ? `Every ${count(body.everyHours, 'hour')}.` : 'No schedule.' });
      await setSchedule(services.db, everyBucket(id), caller.id, body.everyHours);
    },
  ),
];
