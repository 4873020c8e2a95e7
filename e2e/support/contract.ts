import { join } from 'node:path';
import type { S3 } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { Database, type DatabaseLocation } from '@/lib/db/database';
import { type ApiClient, apiClient } from './api-client';
import { type BackEnd, ceph, local, sdkFor, seaweedfs } from './back-ends';
import { freshPostgres, hasPostgres } from './postgres';
import { type Env, startStrata, type Strata } from './strata';
import { type BucketOptions, TestBucket } from './test-bucket';

export interface Stage {
  backEnd: BackEnd;
  strata: Strata;
  api: ApiClient;
  s3: S3;
  /** The console's own database, for looking behind the API or tampering. */
  db: Database;
  /** Where that is PostgreSQL. */
  databaseUrl?: string;
  makeBucket(options?: BucketOptions): Promise<TestBucket>;
}

type Suite = (stage: Stage) => void;

interface TestDatabase {
  kind: DatabaseLocation['kind'];
  available: boolean;
  /** Creates an empty database and returns its address. SQLite needs none, because it is in the data folder. */
  create?(): Promise<string>;
}

const sqlite: TestDatabase = { kind: 'sqlite', available: true };
const postgres: TestDatabase = { kind: 'postgres', available: hasPostgres, create: freshPostgres };

/** Runs a suite through a built console of its own. The stage is filled before the tests run. */
function onStage(backEnd: BackEnd, database: TestDatabase, suite: Suite, env: Env = {}) {
  describe.skipIf(!backEnd.available || !database.available)(
    `on ${backEnd.name} with ${database.kind}`,
    () => {
      const stage = { backEnd } as Stage;
      beforeAll(async () => {
        const url = await database.create?.();
        stage.strata = await startStrata({ env: { ...backEnd.env, STRATA_DATABASE_URL: url, ...env } });
        stage.databaseUrl = url;
        stage.api = apiClient(stage.strata.url);
        stage.s3 = sdkFor(backEnd.access(stage.strata));
        stage.db = new Database(
          url ? { kind: 'postgres', url } : { kind: 'sqlite', file: join(stage.strata.data, 'strata.db') },
        );
        stage.makeBucket = (options) => TestBucket.create(stage.s3, backEnd.connection, options);
      });
      afterAll(() => Promise.all([stage.db?.destroy(), stage.strata?.stop()]));
      suite(stage);
    },
  );
}

/** For what does not depend on the storage. */
export function onEachDatabase(suite: Suite, env?: Env) {
  onStage(local, sqlite, suite, env);
  onStage(local, postgres, suite, env);
}

/** For what does not depend on the database. */
export function onEachStorage(suite: Suite) {
  onStage(local, sqlite, suite);
  onStage(ceph, sqlite, suite);
}

export function onSeaweedFs(suite: Suite) {
  onStage(seaweedfs, sqlite, suite);
}

/** For what depends on neither. */
export function onLocalStore(suite: Suite, env?: Env) {
  onStage(local, sqlite, suite, env);
}

/** For what is too slow to do twice, and needs what only replicas have. */
export function onPostgres(suite: Suite) {
  onStage(local, postgres, suite);
}

/** Set by `npm test -- --quick`, which runs every test but leaves out some repeats on a further back end. */
export const quick = Boolean(process.env.STRATA_TEST_QUICK);

export function onEachBackEnd(suite: Suite) {
  onEachStorage(suite);
  if (!quick) onStage(local, postgres, suite);
}

/** What `toMatchObject` needs to recognise a refusal. */
export function refusal(status: number, code: string, detail: RegExp = /./) {
  return { status, body: { status, code, detail: expect.stringMatching(detail) } };
}

/** The settings for a console whose one connection, `default`, is the stage's storage at `endpoint`: a proxy, usually. */
export function through(stage: Stage, endpoint = stage.backEnd.access(stage.strata).endpoint): Env {
  const { accessKeyId, secretAccessKey } = stage.backEnd.access(stage.strata);
  return {
    STRATA_STORE: 'off',
    STRATA_S3_ENDPOINT: endpoint,
    STRATA_S3_ACCESS_KEY: accessKeyId,
    STRATA_S3_SECRET_KEY: secretAccessKey,
    STRATA_S3_PROVIDER: stage.backEnd.name,
  };
}
