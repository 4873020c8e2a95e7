import { createHash, createHmac } from 'node:crypto';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { credentials } from './test-store';

interface Message {
  method: string;
  path: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  /** A function is given the means to sign each chunk in turn. */
  body?: string | ((signNext: (kind: 'PAYLOAD' | 'TRAILER', data: string) => string) => string);
}

export const sha256 = (data: string) => createHash('sha256').update(data).digest('hex');
const hmac = (key: Buffer, data: string) => createHmac('sha256', key).update(data).digest();

/** Sends a correctly signed request that the SDK would not make. */
export function sendSigned(port: number, { method, path, query = {}, headers: given, body = '' }: Message) {
  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const scope = `${stamp.slice(0, 8)}/us-east-1/s3/aws4_request`;
  const key = scope.split('/').reduce(hmac, Buffer.from(`AWS4${credentials.secretAccessKey}`));
  const sign = (kind: string, ...lines: string[]) =>
    hmac(key, [`AWS4-HMAC-SHA256${kind}`, stamp, scope, ...lines].join('\n')).toString('hex');

  const headers: Record<string, string> = {
    host: `127.0.0.1:${port}`,
    'x-amz-date': stamp,
    'x-amz-content-sha256': 'UNSIGNED-PAYLOAD',
    ...given,
  };
  const names = Object.keys(headers).sort();
  const search = Object.keys(query)
    .sort()
    .map((name) => `${name}=${encodeURIComponent(query[name])}`)
    .join('&');
  const lines = names.map((name) => `${name}:${headers[name]}`);
  let signature = sign(
    '',
    sha256([method, path, search, ...lines, '', names.join(';'), headers['x-amz-content-sha256']].join('\n')),
  );
  headers.authorization = `AWS4-HMAC-SHA256 Credential=${credentials.accessKeyId}/${scope}, SignedHeaders=${names.join(';')}, Signature=${signature}`;
  const signNext = (kind: string, data: string) =>
    (signature = sign(`-${kind}`, signature, ...(kind === 'PAYLOAD' ? [sha256('')] : []), sha256(data)));

  return new Promise<{ outcome: string; text: string }>((resolve, reject) => {
    request({ host: '127.0.0.1', port, method, path: `${path}?${search}`, headers }, async (reply) => {
      const xml = await text(reply);
      const code = /<Code>(\w+)/.exec(xml)?.[1];
      resolve({ outcome: reply.statusCode! < 300 ? 'ok' : `${reply.statusCode} ${code}`, text: xml });
    })
      .on('error', reject)
      .end(typeof body === 'string' ? body : body(signNext));
  });
}
