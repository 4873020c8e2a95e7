import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { ListBucketsCommand, type S3 } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { loseReply, type Passage, s3Error, startProxy } from './storage-proxy';

const onBucket = ({ url }: Passage) => /^\/[^/]+\/?$/.test(url.pathname);

/** The parameter that sets the length of a page, if this asks for one. */
function pageSizeName({ request, url: { searchParams } }: Passage) {
  if (request.method !== 'GET') return undefined;
  const names = {
    versions: 'max-keys',
    'list-type': 'max-keys',
    uploads: 'max-uploads',
    uploadId: 'max-parts',
  };
  return Object.entries(names).find(([sign]) => searchParams.has(sign))?.[1];
}

/** An error under a 200 can be told from a result only where the result is XML. */
const expectsXml = (passage: Passage) =>
  passage.request.method === 'POST' ||
  'x-amz-copy-source' in passage.request.headers ||
  (passage.request.method === 'GET' && (onBucket(passage) || pageSizeName(passage) !== undefined));

/** Storage's own short page. The query is signed, so it is asked for anew. */
async function shortPage(s3: S3, passage: Passage, length: number) {
  const { url, response } = passage;
  const query = { ...Object.fromEntries(url.searchParams), [pageSizeName(passage)]: String(length) };
  const command = new ListBucketsCommand();
  command.middlewareStack.add(
    (next) => (call) => (Object.assign(call.request, { path: url.pathname, query }), next(call)),
    { step: 'build' },
  );
  const reply = await fetch(await getSignedUrl(s3, command));
  response.writeHead(reply.status, { 'content-type': 'application/xml' }).end(await reply.text());
}

async function resetInMidBody({ request, response, forward }: Passage) {
  if (Number(request.headers['content-length']) > 0)
    return once(request, 'data').then(() => response.destroy());
  const reply = await forward();
  const body = await buffer(reply);
  if (body.length < 2) return response.destroy();
  response
    .writeHead(reply.statusCode, reply.headers)
    .write(body.subarray(0, body.length >> 1), () => response.destroy());
}

export const faultNames = ['503', '500', 'reset', 'stall', 'lost reply', 'error under 200', 'short page'];

interface Options {
  seed: number;
  /** How many of the stalls last until the console gives up. The others last half a second. */
  endlessStalls?: number;
}

/**
 * Spoils one request in ten. Which ones follows from the seed, the request and how often it has come, so a run repeats
 * however its requests interleave.
 */
export async function startFaultProxy(s3: S3, endpoint: string, { seed, endlessStalls = 0 }: Options) {
  const times = new Map<string, number>();
  const struck = Object.fromEntries(faultNames.map((name) => [name, 0]));
  const proxy = await startProxy(
    () => endpoint,
    (passage) => {
      const { request, response, url, pass } = passage;
      const name = `${request.method} ${url.pathname.replace(/^\/[^/]*/, '')} ${[...url.searchParams.keys()]}`;
      times.set(name, (times.get(name) ?? 0) + 1);
      const dice = createHash('sha256')
        .update(`${seed} ${name} ${times.get(name)}`)
        .digest();
      if (dice.readUInt16BE() % 10 !== 0) return pass();
      const faults = Object.entries({
        503: () => s3Error(response, 503, 'SlowDown'),
        500: () => s3Error(response, 500, 'InternalError'),
        reset: () => resetInMidBody(passage),
        stall: () => (endlessStalls-- > 0 ? request.resume() : pause(500).then(pass)),
        'lost reply': () => loseReply(passage),
        'error under 200': expectsXml(passage) && (() => s3Error(response, 200, 'InternalError')),
        'short page': pageSizeName(passage) && (() => shortPage(s3, passage, 1 + (dice[4] % 3))),
      }).filter(([, act]) => act);
      // Few requests can take the last two, so those that can get them more often.
      const weighted = [...faults, ...faults.slice(5), ...faults.slice(5)];
      const [fault, act] = weighted[dice.readUInt16BE(2) % weighted.length];
      struck[fault]++;
      return act();
    },
  );
  return { ...proxy, struck };
}
