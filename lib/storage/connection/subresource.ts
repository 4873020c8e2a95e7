import {
  DeleteBucketPolicyCommand,
  GetBucketPolicyCommand,
  PutBucketPolicyCommand,
} from '@aws-sdk/client-s3';
import type { HttpRequest, HttpResponse } from '@smithy/core/protocols';
import type { Bucket } from './connection';

/**
 * Requests any bucket subresource as text. It reuses the SDK's policy commands, because they pass their body through
 * unchanged.
 */
export async function askSubresource(
  bucket: Bucket,
  method: 'GET' | 'PUT' | 'DELETE',
  subresource: string,
  {
    body = '',
    headers = {},
    query = {},
  }: { body?: string; headers?: Record<string, string>; query?: Record<string, string> } = {},
): Promise<{ text: string; headers: Record<string, string> }> {
  const Bucket = bucket.name;
  const command = {
    GET: () => new GetBucketPolicyCommand({ Bucket }),
    PUT: () => new PutBucketPolicyCommand({ Bucket, Policy: body }),
    DELETE: () => new DeleteBucketPolicyCommand({ Bucket }),
  }[method]() as GetBucketPolicyCommand;
  let answered: Record<string, string> = {};
  command.middlewareStack.add(
    (next) => async (call) => {
      const request = call.request as HttpRequest;
      request.query = { [subresource]: '', ...query };
      Object.assign(request.headers, headers);
      const result = await next(call);
      answered = (result.response as HttpResponse).headers;
      return result;
    },
    { step: 'build', priority: 'high' },
  );
  const { Policy = '' } = await bucket.client.send(command);
  return { text: Policy, headers: answered };
}
