import { contentHeaders } from '@/lib/local-store/rules/object-details';
import { checkPostPolicy, type SizeRange } from '@/lib/local-store/rules/post-policy';
import { S3Error } from '@/lib/local-store/s3-error';
import { authenticateForm, type Credentials, type Signing } from '@/lib/local-store/wire/authenticate';
import type { Form } from '@/lib/local-store/wire/read-form';
import { readXml } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { checkKeyLength, type Fields, type S3Request, toHeaderValue } from '@/lib/local-store/wire/request';
import { uriEncode } from '@/lib/local-store/wire/uri';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import type { Call } from '../call';
import { tagsIn } from '../tagging';
import { putObject } from './put-object';

/** Of the POST's own headers, only these say anything about the upload. */
const callerHeaders = ['host', 'referer', 'user-agent'];
const replyFields = ['success_action_redirect', 'redirect', 'success_action_status'];

/** Checks a form's signature and policy, and turns the form into the request that a PUT of its file would be. */
export function formAsUpload(
  post: S3Request,
  form: Form,
  credentials: Credentials,
): { request: S3Request; signing: Signing; open(): AsyncIterable<Buffer> } {
  const fields = new Map(
    [...form.fields].map(([name, value]) => [name, value.replaceAll('${filename}', () => form.fileName)]),
  );
  const key = fields.get('key');
  if (!key) throw new S3Error('InvalidArgument', 'The form needs a field named key, before the file.');
  checkKeyLength(key);
  if ((fields.get('bucket') ?? post.bucketName) !== post.bucketName)
    throw new S3Error('AccessDenied', 'The form is for another bucket than the one that it was sent to.');
  fields.set('bucket', post.bucketName);

  const signing = authenticateForm(form.fields, credentials);
  const policy = form.fields.get('policy');
  const sizes =
    policy === undefined ? { min: 0, max: Infinity } : checkPostPolicy(policy, fields, Date.now());
  const query = new Map([...fields].filter(([name]) => replyFields.includes(name)));
  const request = { ...post, key, query, headers: headersOf(post, fields) };
  return { request, signing, open: () => within(sizes, form.file) };
}

function headersOf(post: S3Request, fields: Fields): Fields {
  const headers = new Map([...post.headers].filter(([name]) => callerHeaders.includes(name)));
  // The file's length is known only at its end.
  headers.set('transfer-encoding', 'chunked');
  for (const [name, value] of fields) {
    if (name === 'acl') headers.set('x-amz-acl', toHeaderValue(name, value));
    else if (name === 'tagging') {
      const tags = tagsIn(readXml(Buffer.from(value), 'Tagging'));
      headers.set('x-amz-tagging', tags.map((tag) => tag.map(uriEncode).join('=')).join('&'));
    } else if (name.startsWith('x-amz-') || name === 'content-md5' || contentHeaders.includes(name)) {
      if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
        throw new S3Error('InvalidArgument', `The field ${name} is not a valid header name.`);
      headers.set(name, toHeaderValue(name, value));
    }
  }
  return headers;
}

async function* within({ min, max }: SizeRange, file: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of file) {
    size += chunk.length;
    if (size > max) throw new S3Error('EntityTooLarge', `The form's policy allows at most ${max} bytes.`);
    yield chunk;
  }
  if (size < min) throw new S3Error('EntityTooSmall', `The form's policy needs at least ${min} bytes.`);
}

/** Stores the upload that `formAsUpload` made, and answers in the way that the form asks for. */
export async function postObject(call: Call): Promise<Reply> {
  const { bucketName, key, query } = call;
  const { headers } = await putObject(call);
  const etag = String(headers?.etag);
  const redirect = query.get('success_action_redirect') ?? query.get('redirect') ?? '';
  if (/^https?:/i.test(redirect) && URL.canParse(redirect)) {
    const target = new URL(redirect);
    const result = `bucket=${bucketName}&key=${uriEncode(key)}&etag=${uriEncode(etag)}`;
    target.search = target.search ? `${target.search}&${result}` : result;
    return { status: 303, headers: { ...headers, location: target.href } };
  }
  const location = `http://${call.headers.get('host')}${call.sent.path.replace(/\/$/, '')}/${uriEncode(key)}`;
  const status = [200, 201].find((code) => String(code) === query.get('success_action_status')) ?? 204;
  const result = { Location: location, Bucket: bucketName, Key: key, ETag: etag };
  return {
    status,
    headers: { ...headers, location },
    xml: status === 201 ? writeXml('PostResponse', result) : undefined,
  };
}
