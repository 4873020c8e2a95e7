import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import { isProblem, Problem } from '@/lib/model/problem';
import { type ConnectionTest, type TestStep, testSteps } from '@/lib/model/schemas/connection';
import type { Connection } from '../connection/connection';
import { endpointsOf } from '../connection/connection-config';
import { refuseLinkLocalEndpoints, type Resolver, safeAddresses } from '../connection/link-local';
import { isProxyFailure } from '../connection/proxy-problem';
import { proxyFor } from '../connection/proxy-route';
import { allowedSkewMinutes, isTlsFailure, skewProblem, storageProblem } from '../connection/storage-problem';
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
  else report('tls', 'The endpoint is plain HTTP, so nothing on the way is encrypted.', 'skipped');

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
}

function timedOut({ host }: URL): Problem {
  return new Problem('storage-failed', `Storage at ${host} did not answer in time.`);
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
    const problem = storageProblem(error, url.host);
    if (!isProblem(problem)) throw problem;
    const failed = stepOf(problem, testSteps[done.length] ?? 'permission');
    const steps = testSteps.map((step, index): ConnectionTest['steps'][number] => {
      if (step === failed) return { step, state: 'failed', detail: problem.message };
      if (index > testSteps.indexOf(failed)) return { step, state: 'skipped', detail: 'Not tried.' };
      return (
        done[index] ?? {
          step,
          state: 'passed',
          detail: step === 'keys' ? 'Storage did not object to the keys.' : `${url.host} answers.`,
        }
      );
    });
    return { ok: false, failed, steps };
  } finally {
    clearTimeout(timer);
    connection.transport.destroy();
  }
}
