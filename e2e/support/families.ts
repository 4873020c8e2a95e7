import type { S3 } from '@aws-sdk/client-s3';
import { type Interceptor, type Passage, s3Error } from './storage-proxy';

/** Passes a request on after a change to what its signature covered. */
export async function passResigned(s3: S3, { request, url, pass }: Passage) {
  if (!request.headers.authorization) return pass();
  const { authorization, connection, 'x-amz-date': date, ...headers } = request.headers;
  const path = request.url.split('?')[0];
  const query = Object.fromEntries(url.searchParams);
  const signed = await (await s3.config.signer()).sign({ method: request.method, path, query, headers });
  request.headers = signed.headers;
  request.url = path + url.search;
  return pass();
}

const conditions = ['if-match', 'if-none-match'];
const isWrite = ({ request }: Passage) => ['PUT', 'POST', 'DELETE'].includes(request.method);
const asks = ({ url }: Passage, ...names: string[]) => names.some((name) => url.searchParams.has(name));

function signedRegion({ request, url }: Passage) {
  return /\/\d{8}\/([^/]+)\//.exec(
    request.headers.authorization ?? url.searchParams.get('X-Amz-Credential'),
  )?.[1];
}

/** Each makes the local store behave as one family of servers does. */
export const families: Record<string, (s3: S3) => Interceptor> = {
  'ignores conditions': (s3) => (passage) => {
    if (isWrite(passage)) for (const name of conditions) delete passage.request.headers[name];
    return passResigned(s3, passage);
  },

  'answers 501': () => (passage) => {
    const conditional = isWrite(passage) && conditions.some((name) => name in passage.request.headers);
    const unknown = conditional || asks(passage, 'tagging', 'cors', 'retention', 'legal-hold', 'object-lock');
    return unknown ? s3Error(passage.response, 501, 'NotImplemented') : passage.pass();
  },

  'demands Content-MD5': () => (passage) => {
    const { headers } = passage.request;
    if (Object.keys(headers).some((name) => /^x-amz-(sdk-)?checksum/.test(name)))
      return s3Error(passage.response, 400, 'InvalidArgument');
    const lacks =
      passage.request.method === 'PUT' && Number(headers['content-length']) > 0 && !headers['content-md5'];
    return lacks ? s3Error(passage.response, 400, 'MissingContentMD5') : passage.pass();
  },

  'has no versioning': () => (passage) =>
    asks(passage, 'versioning', 'versions', 'versionId', 'object-lock', 'retention', 'legal-hold')
      ? s3Error(passage.response, 501, 'NotImplemented')
      : passage.pass(),

  // Every bucket turns out to be in eu-west-1.
  'redirects regions': () => (passage) => {
    const region = signedRegion(passage);
    const creates =
      passage.request.method === 'PUT' && /^\/[^/]+\/?$/.test(passage.url.pathname) && !passage.url.search;
    return !region || region === 'eu-west-1' || passage.url.pathname === '/' || creates
      ? passage.pass()
      : s3Error(passage.response, 301, 'PermanentRedirect', { 'x-amz-bucket-region': 'eu-west-1' });
  },
};
