import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import type { ApiClient } from './api-client';
import type { TestBucket } from './test-bucket';

const pollMs = 100;

/** Drives jobs through the API. `api` is asked for at each call, so that a test can restart the console. */
export function jobsOf(api: () => ApiClient) {
  const act = (job, verb: string, json = {}) => api().post(`/jobs/${job.id}/${verb}`, { json });
  const reaches = async (job, state: string) => {
    for (;;) {
      const { status, body } = await api().get(`/jobs/${job.id}`);
      if (body.state === state) return body;
      assert(
        status === 200 && !['done', 'failed', 'cancelled'].includes(body.state),
        `The job is ${body.state}, not ${state}: ${body.error ?? body.detail}`,
      );
      await pause(pollMs);
    }
  };
  const created = ({ status, body }) => {
    assert.equal(status, 201, body.detail);
    return reaches(body, 'planned');
  };
  const create = (bucket: TestBucket, request) => {
    const scope =
      request.prefix === undefined && !request.keys && !request.folders ? { wholeBucket: true } : {};
    return api().post('/jobs', {
      json: { connection: bucket.connection, bucket: bucket.name, ...scope, ...request },
    });
  };
  const plan = async (bucket: TestBucket, request) => created(await create(bucket, request));
  const finish = async (job) => {
    assert.equal((await act(job, 'start', job.irreversible ? { confirm: job.bucket } : {})).status, 200);
    return reaches(job, 'done');
  };
  const planUndo = async (job) => created(await act(job, 'undo'));
  const items = (job, query = {}) => api().all(`/jobs/${job.id}/items`, query);
  return {
    act,
    read: async (job) => (await api().get(`/jobs/${job.id}`)).body,
    reaches,
    create,
    plan,
    finish,
    items,
    run: async (bucket: TestBucket, request) => finish(await plan(bucket, request)),
    planUndo,
    undo: async (job) => finish(await planUndo(job)),
    /** Each row as "key action state", sorted. */
    rows: async (job) =>
      (await items(job)).map(({ key, action, state }) => `${key} ${action} ${state}`).sort(),
  };
}

export const to = (bucket: TestBucket, where: { prefix?: string; key?: string } = {}) => ({
  connection: bucket.connection,
  bucket: bucket.name,
  ...where,
});

let timeStepMs = 1;

/** Tells `moment` how finely the storage of the running suite keeps times. */
export const setTimeStep = (ms: number) => void (timeStepMs = ms);

/** A time that lies after everything written so far, and before everything written next. */
export async function moment(stepMs = timeStepMs) {
  const time = Math.floor(Date.now() / stepMs) * stepMs + stepMs - 1 + (stepMs === 1 ? 2 : 0);
  while (Date.now() <= time + 2) await pause(1);
  return new Date(time).toISOString();
}
