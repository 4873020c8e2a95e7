import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { type IncomingMessage, request as send, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { S3 } from '@aws-sdk/client-s3';
import { md5 } from '../api-client';
import { serveOnLoopback } from '../storage-proxy';
import { runStrata, scratchFolder, storeKeys } from '../strata';
import { asks, type Call, isForObject, type Layer, type Reply } from './layers';

/** The tests' own S3 clients put this into their user agent. */
export const testAgent = 'strata-tests';

const presigning = /^X-Amz-(Algorithm|Credential|Date|Expires|SignedHeaders|Signature|Content-Sha256)$/;
const snapshot = ({ query, headers, xml }: Call) => JSON.stringify([String(query), headers, xml]);

async function readCall(request: IncomingMessage): Promise<Call> {
  const [path, ...search] = request.url.split('?');
  const [, bucket = '', ...segments] = path.split('/');
  const call: Call = {
    method: request.method,
    bucket,
    key: decodeURIComponent(segments.join('/')),
    query: new URLSearchParams(search.join('?')),
    headers: { ...request.headers },
    isFromTest: request.headers['user-agent']?.includes(testAgent) ?? false,
  };
  const carriesBytes = call.method === 'PUT' && (isForObject(call) || asks(call, 'partNumber'));
  if (!carriesBytes) call.xml = await text(request);
  return call;
}

/** Signs a request that a layer has changed. A presigned one gets an Authorization header instead. */
async function signedAgain(store: S3, call: Call, path: string) {
  const { authorization, connection, 'x-amz-date': date, ...headers } = call.headers;
  const query = Object.fromEntries([...call.query].filter(([name]) => !presigning.test(name)));
  if (!authorization || call.xml) headers['x-amz-content-sha256'] = 'UNSIGNED-PAYLOAD';
  if (call.xml) headers['content-length'] = String(Buffer.byteLength(call.xml));
  if (call.xml && headers['content-md5']) headers['content-md5'] = md5(call.xml);
  // The signer would encode the bytes of a header beyond ASCII a second time, so such a header stays unsigned.
  const unsignableHeaders = new Set(Object.keys(headers).filter((name) => /[^ -~]/.test(headers[name])));
  const signed = await (
    await store.config.signer()
  ).sign({ method: call.method, path, query, headers }, { unsignableHeaders });
  const search = Object.entries(query).map((pair) => pair.map(encodeURIComponent).join('='));
  return { path: `${path}?${search.join('&')}`, headers: signed.headers };
}

async function writeReply(
  response: ServerResponse,
  { method }: Call,
  { status, headers, xml, bytes }: Reply,
) {
  if (bytes) return pipeline(bytes, response.writeHead(status, headers));
  const { 'transfer-encoding': chunked, ...kept } = headers;
  if (method !== 'HEAD' && status !== 204 && status !== 304)
    kept['content-length'] = String(Buffer.byteLength(xml ?? ''));
  response.writeHead(status, kept).end(xml);
}

/** Starts a local store of its own, and in front of it a proxy that sends each request through the layers. */
export async function startStandIn(layers: Layer[], clientFor: (endpoint: string) => S3) {
  const data = scratchFolder();
  const run = runStrata(['store', '--port', '0', '--data', data], {
    STRATA_STORE_ACCESS_KEY: storeKeys.accessKeyId,
    STRATA_STORE_SECRET_KEY: storeKeys.secretAccessKey,
  });
  const [endpoint, port] = await run.printed(/http:\/\/127\.0\.0\.1:(\d+)(?=\D)/);
  const store = clientFor(endpoint);

  async function answer(request: IncomingMessage, response: ServerResponse) {
    const call = await readCall(request);
    const asSent = snapshot(call);
    const isSigned = Boolean(call.headers.authorization) || asks(call, 'X-Amz-Signature');
    const forward = async (): Promise<Reply> => {
      const target =
        isSigned && snapshot(call) !== asSent
          ? await signedAgain(store, call, request.url.split('?')[0])
          : { path: request.url, headers: request.headers };
      const onward = send({
        hostname: '127.0.0.1',
        port,
        method: call.method,
        maxHeaderSize: 64 * 1024,
        ...target,
      });
      onward.on('error', () => response.headersSent || response.destroy());
      if (call.xml !== undefined) onward.end(call.xml);
      else request.on('error', () => onward.destroy()).pipe(onward);
      const [reply] = await once(onward, 'response');
      const isContent = call.method === 'GET' && isForObject(call) && reply.statusCode < 300;
      const body = isContent ? { bytes: reply } : { xml: await text(reply) };
      return { status: reply.statusCode, headers: reply.headers, ...body };
    };
    const from = async (index: number): Promise<Reply> =>
      index < layers.length ? layers[index](call, () => from(index + 1), store) : forward();
    const reply = await from(0);
    request.resume();
    await writeReply(response, call, reply);
  }

  const proxy = await serveOnLoopback((request, response) => {
    answer(request, response).catch((error) => {
      // A broken connection is a test's own doing. Anything else is a mistake in a layer, and must be seen.
      if (!/^(ECONNRESET|EPIPE|ERR_STREAM_PREMATURE_CLOSE)$/.test(error.code)) console.error(error);
      response.destroy();
    });
  });
  return {
    endpoint: proxy.endpoint,
    /** The store behind the stand-in, for a scene that the service's S3 API cannot set. */
    store,
    stop: async () => {
      await Promise.all([proxy.close(), run.signal('SIGTERM')]);
      rmSync(data, { recursive: true, force: true });
    },
  };
}
