import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { HeadObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import type { TestBucket } from './test-bucket';

/** Writes the request itself, because Node's HTTP client changes headers that are not ASCII. */
async function send(method: string, address: string, headers: Record<string, string>, body = '') {
  const { host, hostname, port, pathname, search } = new URL(address);
  const socket = connect(Number(port), hostname);
  await once(socket, 'connect');
  const all = { ...headers, host, connection: 'close', 'content-length': Buffer.byteLength(body) };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.write(`${method} ${pathname}${search} HTTP/1.1\r\n${lines.join('')}\r\n${body}`);
  const reply = await text(socket);
  if (!reply.startsWith('HTTP/1.1 200')) throw new Error(`Storage answered: ${reply}`);
  return reply;
}

/** Stores an object with headers in UTF-8, as the AWS CLI does. */
export async function putWithHeaders(
  bucket: TestBucket,
  key: string,
  body: string,
  headers: Record<string, string>,
) {
  await send('PUT', await getSignedUrl(bucket.s3, new PutObjectCommand(bucket.at(key))), headers, body);
}

export async function storedHeaders(bucket: TestBucket, key: string, names: string[]) {
  const reply = await send('HEAD', await getSignedUrl(bucket.s3, new HeadObjectCommand(bucket.at(key))), {});
  return Object.fromEntries(
    names.map((name) => [name, new RegExp(`^${name}: (.*)\r$`, 'im').exec(reply)?.[1]]),
  );
}
