import { ListBucketsCommand, ListObjectsV2Command } from '@aws-sdk/client-s3';
import { isProblem, Problem } from '@/lib/model/problem';
import { type ConnectionTest, type TestStep, testSteps } from '@/lib/model/schemas/connection';
import type { Connection } from '../connection/connection';
import { endpointsOf } from '../connection/connection-config';
import { refuseLinkLocalEndpoints, type Resolver, safeAddresses } from '../connection/network/link-local';
import { isProxyFailure } from '../connection/network/proxy-problem';
import { proxyFor } from '../connection/network/proxy-route';
import {
  allowedSkewMinutes,
  isTlsFailure,
  notS3,
  skewProblem,
  storageProblem,
} from '../connection/storage-problem';
import { bucketInEndpoint } from './bucket-in-endpoint';
import { listBuckets } from './buckets';

type Report = (step: TestStep, detail: string, state?: 'skipped') => void;

const timeoutMs = 20_000;

/** Storage checks the keys and their rights in one request, so a refusal's code tells which of them it was. */
function stepOf({ code, storage }: Problem, running: TestStep): TestStep {
  const answer = storage?.code ?? '';
  if (isTlsFailure(answer)) return 'tls';
  if (answer === 'NotS3' || isProxyFailure(answer)) return 'connect';
  if (answer === 'RequestTimeTooSkewed') return 'clock';
  if (running !== 'keys' || /AccessKeyId|Signature|Token|Authorization|Credentials|Security/.test(answer))
    return running;
  const isAboutBucket =
    code === 'storage-denied' || code === 'not-found' || (code === 'unsupported' && !storage);
  return isAboutBucket ? 'permission' : running;
}

/** Storage, or a proxy in front of it, gave no usable answer. That says nothing about the keys. */
function isOutage({ code, storage = {} }: Problem): boolean {
  const { status, code: answer = '' } = storage;
  if (
    code !== 'storage-failed' ||
    answer === 'NoCredentials' ||
    isTlsFailure(answer) ||
    isProxyFailure(answer)
  )
    return false;
  return status === undefined ? answer !== 'NotS3' : status >= 500 || status === 429;
}

/** Prefixes a denial's message with the action that was attempted. */
const whileTrying =
  (what: string) =>
  (error: unknown): never => {
    if (!isProblem(error) || stepOf(error, 'keys') !== 'permission') throw error;
    throw new Problem(error.code, `${what} ${error.message}`, error.storage);
  };

async function listSomething(connection: Connection): Promise<string> {
  if (connection.named.length === 0) {
    await listBuckets(connection, { limit: 1 }).catch(
      whileTrying('The keys may not list buckets. Allow that, or name the buckets that they may open.'),
    );
    return 'The keys may list buckets.';
  }
  for (const { bucket: name, prefix } of connection.named) {
    const { committer } = await connection.bucket(name);
    await committer
      .send(new ListObjectsV2Command({ Bucket: name, Prefix: prefix, Delimiter: '/', MaxKeys: 1 }))
      .catch(whileTrying(`${name}/${prefix} cannot be listed.`));
  }
  return 'The keys may list each named bucket and prefix.';
}

/** A signed request also fails if a proxy in front of storage changes the host name, as presigned URLs then would. */
async function listThroughPublicEndpoint(connection: Connection): Promise<void> {
  const { host } = new URL(connection.publicEndpoint);
  const options = { abortSignal: AbortSignal.timeout(8000) };
  const [named] = connection.named;
  try {
    if (named) {
      const { signer } = await connection.bucket(named.bucket);
      const input = { Bucket: named.bucket, Prefix: named.prefix, Delimiter: '/', MaxKeys: 1 };
      if (!(await signer.send(new ListObjectsV2Command(input), options)).Name) throw notS3(host);
    } else {
      const { Buckets, Owner } = await connection.clients.signer.send(new ListBucketsCommand({}), options);
      if (!Buckets && !Owner) throw notS3(host);
    }
  } catch (error) {
    if (options.abortSignal.aborted) throw timedOut(new URL(connection.publicEndpoint));
    if (!isProblem(error, 'storage-denied')) throw error;
    throw new Problem(
      'storage-denied',
      'It rejects the keys that work at the endpoint. Check that it leads to the same storage, and that any proxy passes on the Host header.',
    );
  }
}

async function runSteps(connection: Connection, report: Report, resolve?: Resolver): Promise<void> {
  const url = new URL(connection.endpoint);
  const proxy = proxyFor(url);
  const addresses = proxy ? [] : await safeAddresses(url.hostname, resolve);
  await refuseLinkLocalEndpoints(endpointsOf(connection.settings), resolve);
  if (proxy)
    report('name', `Requests go through the proxy at ${proxy.host}, which resolves the name.`, 'skipped');
  else report('name', `The address is ${addresses.map(({ address }) => address).join(', ')}.`);

  const { headers } = await connection.transport.plain('HEAD', url).catch((error: Error) => {
    throw error.name === 'AbortError' ? timedOut(url) : error;
  });
  report('connect', `${url.host} answers.`);
  if (url.protocol === 'https:') report('tls', 'The certificate is trusted.');
  else report('tls', 'The endpoint is plain HTTP, so requests are not encrypted.', 'skipped');

  const skewMs = Date.now() - Date.parse(headers.date ?? '');
  const skew = Math.round(skewMs / 60_000);
  if (Math.abs(skewMs) > allowedSkewMinutes * 60_000) throw skewProblem(skew);
  if (Number.isNaN(skew)) report('clock', 'The server does not report its time.', 'skipped');
  else
    report(
      'clock',
      skew === 0 ? 'The clocks agree.' : `The clocks are ${Math.abs(skew)} min apart, which storage allows.`,
    );

  const listed = await listSomething(connection);
  report(
    'keys',
    connection.settings.role ? 'The role was assumed, and storage accepts it.' : 'Storage accepts the keys.',
  );
  report('permission', listed);

  if (!connection.settings.publicEndpoint) return;
  await listThroughPublicEndpoint(connection);
  report('public-endpoint', `Storage accepts signed requests at ${connection.publicEndpoint}.`);
}

function timedOut({ host }: URL): Problem {
  return new Problem('storage-failed', `Storage at ${host} did not answer in time.`);
}

/** The steps of a test that failed at one of them. */
function failedAt(
  connection: Connection,
  failed: TestStep,
  reason: string,
  done: ConnectionTest['steps'],
): ConnectionTest {
  const { host } = new URL(connection.endpoint);
  const steps = testSteps
    .filter((step) => step !== 'public-endpoint' || connection.settings.publicEndpoint)
    .map((step, index): ConnectionTest['steps'][number] => {
      if (step === failed) return { step, state: 'failed', detail: reason };
      if (index > testSteps.indexOf(failed)) return { step, state: 'skipped', detail: 'Not tested.' };
      const detail = step === 'keys' ? 'Storage did not reject the keys.' : `${host} answers.`;
      return done[index] ?? { step, state: 'passed', detail };
    });
  return { ok: false, failed, steps };
}

/** Tries each step from the host name to a listing, and says which one fails. It writes nothing, and closes the connection. */
export async function testConnection(connection: Connection, resolve?: Resolver): Promise<ConnectionTest> {
  const url = new URL(connection.endpoint);
  const done: ConnectionTest['steps'] = [];
  let timer: NodeJS.Timeout | undefined;
  try {
    await Promise.race([
      runSteps(
        connection,
        (step, detail, state) => done.push({ step, state: state ?? 'passed', detail }),
        resolve,
      ),
      new Promise((_, reject) => (timer = setTimeout(() => reject(timedOut(url)), timeoutMs))),
    ]);
    return { ok: true, steps: done };
  } catch (error) {
    const running = testSteps[done.length] ?? 'permission';
    const problem = storageProblem(error, url.host);
    if (!isProblem(problem)) throw problem;
    if (running === 'public-endpoint') {
      const reason = `Browsers use ${connection.publicEndpoint} for uploads and downloads, but a request to it failed. ${problem.message} If only browsers can reach that address, you can save the connection anyway.`;
      return failedAt(connection, running, reason, done);
    }
    if (running === 'keys' && isOutage(problem)) {
      const reason = `Storage is unavailable or overloaded, so the keys could not be checked. ${problem.message}`;
      return failedAt(connection, 'connect', reason, done);
    }
    const pasted = running === 'keys' ? await bucketInEndpoint(connection) : undefined;
    if (!pasted) return failedAt(connection, stepOf(problem, running), problem.message, done);
    const reason = `The endpoint includes the bucket name “${pasted.bucket}”. Use ${pasted.endpoint} as the endpoint. If the keys can open only that bucket, enter it under Named buckets.`;
    return { ...failedAt(connection, 'connect', reason, done), suggestedEndpoint: pasted.endpoint };
  } finally {
    clearTimeout(timer);
    connection.transport.destroy();
  }
}
