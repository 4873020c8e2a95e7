import { basename, join } from 'node:path';
import type { S3 } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { Database, type DatabaseLocation } from '@/lib/db/database';
import { type ApiClient, apiClient } from './api-client';
import { type BackEnd, backEnds, ceph, connectionEnv, local, sdkFor } from './back-ends';
import { type Feature, Lacking, watchNeeds } from './features';
import { setTimeStep } from './jobs';
import { freshPostgres, hasPostgres } from './postgres';
import { expectRefusal } from './refusals';
import { type Env, startStrata, type Strata } from './strata';
import { type BucketOptions, TestBucket } from './test-bucket';

export interface Stage {
  backEnd: BackEnd;
  strata: Strata;
  api: ApiClient;
  s3: S3;
  /** The store behind a stand-in, for a scene that the service's S3 API cannot set. */
  storeBehind?: S3;
  /** The console's own database, for looking behind the API or tampering. */
  db: Database;
  /** Where that is PostgreSQL. */
  databaseUrl?: string;
  /** The bucket is versioned if the back end has versioning, unless the options say otherwise. */
  makeBucket(options?: BucketOptions): Promise<TestBucket>;
  /** Whether the back end has this feature. */
  has(feature: Feature): boolean;
  /** Where the back end lacks one of these, the test ends here and Strata's refusal of the feature is checked. */
  needs(...features: Feature[]): void;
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

/** STRATA_TEST_ONLY names the back ends to run on, separated by commas. */
const chosen = process.env.STRATA_TEST_ONLY?.split(',');

/** Runs a suite through a built console of its own. The stage is filled before the tests run. */
function onStage(backEnd: BackEnd, database: TestDatabase, suite: Suite, env: Env = {}) {
  if (chosen && !chosen.includes(backEnd.name)) return;
  describe.skipIf(!backEnd.available || !database.available)(
    `on ${backEnd.name} with ${database.kind}`,
    () => {
      const stage = {
        backEnd,
        has: (feature) => !backEnd.lacks.includes(feature),
        needs(...features) {
          const lacking = features.find((feature) => !stage.has(feature));
          if (lacking) throw new Lacking(lacking, () => expectRefusal(stage, lacking));
        },
      } as Stage;
      let standIn: Awaited<ReturnType<BackEnd['start']>>;
      beforeAll(async () => {
        standIn = await backEnd.start?.();
        stage.storeBehind = standIn?.store;
        setTimeStep(backEnd.wholeSeconds ? 1000 : 1);
        const url = await database.create?.();
        stage.strata = await startStrata({ env: { ...backEnd.env, STRATA_DATABASE_URL: url, ...env } });
        stage.databaseUrl = url;
        stage.api = apiClient(stage.strata.url);
        stage.s3 = watchNeeds(sdkFor(backEnd.access(stage.strata)), stage.needs);
        stage.db = new Database(
          url ? { kind: 'postgres', url } : { kind: 'sqlite', file: join(stage.strata.data, 'strata.db') },
        );
        stage.makeBucket = (options) => TestBucket.createOn(backEnd, stage.s3, options);
      });
      afterAll(() => Promise.all([stage.db?.destroy(), stage.strata?.stop(), standIn?.stop()]));
      afterAll(() => setTimeStep(1));
      suite(stage);
    },
  );
}

/** For what does not depend on the storage. */
export function onEachDatabase(suite: Suite, env?: Env) {
  onStage(local, sqlite, suite, env);
  onStage(local, postgres, suite, env);
}

/** Set by `npm test -- --quick`, which runs every test but leaves out some repeats on a further back end. */
export const quick = Boolean(process.env.STRATA_TEST_QUICK);

/** The suites that a quick run repeats on the stand-ins, and on the real servers beyond the local store and Ceph. */
const standInSuites = ['feature-table', 'uploads', 'writes'];
const representativeSuites = [
  ...standInSuites,
  'buckets',
  'listing',
  'protection',
  'server-differences',
  'versions',
];

/** These test the job runner more than the storage, and take minutes, so a quick run does not repeat them on Ceph. */
const longSuites = ['job-faults', 'job-model', 'restore-property'];

/** For what does not depend on the database. */
export function onEachStorage(suite: Suite) {
  const name = basename(expect.getState().testPath, '.test.ts');
  const repeats = (backEnd: BackEnd) =>
    !quick ||
    backEnd === local ||
    (backEnd === ceph && !longSuites.includes(name)) ||
    (backEnd.start ? standInSuites : representativeSuites).includes(name);
  for (const backEnd of backEnds.filter(repeats)) onStage(backEnd, sqlite, suite);
}

/** For what only one server has, or only one server gets wrong. */
export function onServer(backEnd: BackEnd, suite: Suite, env?: Env) {
  onStage(backEnd, sqlite, suite, env);
}

/** For what depends on neither. */
export function onLocalStore(suite: Suite, env?: Env) {
  onStage(local, sqlite, suite, env);
}

/** For what is too slow to do twice, and needs what only replicas have. */
export function onPostgres(suite: Suite) {
  onStage(local, postgres, suite);
}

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
  const access = { ...stage.backEnd.access(stage.strata), endpoint };
  return { STRATA_STORE: 'off', ...connectionEnv(stage.backEnd.name, access) };
}
