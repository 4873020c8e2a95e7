import fc from 'fast-check';
import { apiClient, signedIn, whatever } from '../api-client';
import { local, sdkFor } from '../back-ends';
import { newToken } from '../people';
import { scan } from '../scans';
import { s3Error, serveOnLoopback } from '../storage-proxy';
import { admin, type Strata } from '../strata';
import { TestBucket } from '../test-bucket';
import { requestsFor } from './requests';
import { sceneFor, settingsOf } from './scene';

/** A lone surrogate has no UTF-8, so it goes as the three bytes that a careless client would send. */
const escaped = (value: unknown) =>
  (typeof value === 'string' ? value : JSON.stringify(value))
    .split(/\p{Surrogate}/u)
    .map(encodeURIComponent)
    .join('%ED%A0%80');

function addressOf(path: string, { params, query }) {
  const pairs = Object.entries(query).filter(([, value]) => value !== undefined);
  // An empty or a dot segment would make it the address of another route.
  const segment = (value) => escaped(value).replace(/^\.{0,2}$/, '$&%20');
  return `${path.replace(/\{(\w+)\}/g, (_, name) => segment(params[name]))}?${pairs.map((pair) => pair.map(escaped).join('=')).join('&')}`;
}

interface Effort {
  seed: number;
  /** Requests for each field of an operation. */
  depth: number;
  /** With 3, only every third operation. */
  every?: number;
}

/**
 * Sends hostile requests to the operations of a console's OpenAPI document. Returns the faults: replies of 500 from the
 * console or the local store, broken replies, and errors in the log.
 */
export async function fuzzApi(strata: Strata, { seed, depth, every = 1 }: Effort) {
  const api = apiClient(strata.url);
  const own = await serveOnLoopback((_, response) => s3Error(response, 403, 'AccessDenied'));
  const bucket = await TestBucket.create(sdkFor(local.access(strata)), 'local', { objectLock: true });
  await bucket.fill({ 'd/a': 'a', 'd/e/b': 'b', c: 'c' });
  await scan(api, bucket);
  const manager = await newToken(strata.url, [
    { role: 'manager', connection: 'local', bucket: bucket.name, prefix: 'd/' },
  ]);
  let person = await signedIn(strata.url, admin);
  const rules = (await api.get('/rules')).body;
  const document = (await api.get('/openapi.json')).body;
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, document, ...operation })),
  );
  const faults: string[] = [];
  const tally = { operations: operations.length, sent: 0, accepted: 0 };

  async function fuzz(operation, known) {
    const { operationId, method, path, requestBody } = operation;
    const { requests, places } = requestsFor(operation, known, own.endpoint);
    const inPerson = /session|token-owner/.test(operation['x-needs']);
    const drawn = fc.sample(fc.noBias(requests), {
      seed: seed * 1000 + operations.indexOf(operation),
      numRuns: Math.ceil(places * depth),
    });
    for (const [n, request] of drawn.entries()) {
      const narrow = n % 4 === 3 && operation['x-needs'] !== 'console:manage';
      const caller = inPerson ? person : narrow ? manager.api : api;
      const { status, body } = await caller[method](addressOf(path, request), {
        body: request.json
          ? `${JSON.stringify(request.json)}${operationId === 'uploadBatch' ? '\nx' : ''}`
          : requestBody && 'x',
        headers: { ...(operation['x-condition'] && whatever), ...request.headers },
      }).catch((error) => ({ status: 500, body: { detail: `${error} ${error.cause}` } }));
      tally.sent++;
      if (status < 300) tally.accepted++;
      // A fuzzed connection can name a role, which the server at its endpoint rightly refuses.
      const unanswered = status === 502 && !body.storage?.status && !/STS at \S+ answered/.test(body.detail);
      if (status === 500 || body?.storage?.status === 500 || unanswered)
        faults.push(
          `${operationId} ${JSON.stringify(request).replace(/(.+?)\1{20,}/g, '$1…')}: ${body?.detail}`,
        );
    }
  }

  // Reads come last, so that they meet whatever the changes have stored.
  const turnOf = ({ method }) => ['post', 'put', 'patch', 'delete', 'get'].indexOf(method);
  try {
    for (const operation of operations.toSorted((a, b) => turnOf(a) - turnOf(b))) {
      if (operations.indexOf(operation) % every !== 0) continue;
      const known = await sceneFor(operation, api, bucket, own.endpoint);
      const settings = Object.entries(settingsOf(bucket.name));
      if (operation.operationId !== 'settingChange') await fuzz(operation, known);
      else for (const [name, json] of settings) await fuzz(operation, { ...known, name, json });
      if (operation.operationId === 'ruleChange') await api[operation.method]('/rules', { json: rules });
      if (operation.operationId === 'sessionSignOut') person = await signedIn(strata.url, admin);
    }
  } finally {
    await own.close();
  }
  const logged = strata.output().match(/^.*"level":(50|"error").*$/gm) ?? [];
  return { ...tally, faults: [...faults, ...logged.map((line) => line.slice(0, 600))] };
}
