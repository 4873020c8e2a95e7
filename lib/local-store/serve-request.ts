import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Store } from '@/lib/local-store/disk/store';
import {
  findOperation,
  refuseUnknownHeaders,
  withKnownParameters,
} from '@/lib/local-store/operations/find-operation';
import { Gate } from '@/lib/local-store/operations/gate';
import { formAsUpload } from '@/lib/local-store/operations/object/post-object';
import type { Operation } from '@/lib/local-store/operations/operation';
import { corsHeaders, preflightHeaders } from '@/lib/local-store/rules/cors';
import { authenticate, type Credentials, type Signing } from '@/lib/local-store/wire/authenticate';
import { Payload } from '@/lib/local-store/wire/payload';
import { withForm } from '@/lib/local-store/wire/read-form';
import { type Reply, sendReply } from '@/lib/local-store/wire/reply';
import { bucketNameOf, parseRequest, type S3Request } from '@/lib/local-store/wire/request';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { diskFull, S3Error } from './s3-error';

/** Answers one request. Never rejects. */
export async function serveRequest(
  store: Store,
  credentials: Credentials,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  const requestId = randomUUID();
  const pins = store.blobs.pins();
  const common = { 'x-amz-request-id': requestId, 'x-content-type-options': 'nosniff' };

  async function answer(): Promise<Reply> {
    const corsRules = store.buckets.settingByName(bucketNameOf(incoming), 'cors');
    if (incoming.method === 'OPTIONS') return { headers: preflightHeaders(corsRules, incoming.headers) };
    // Added first, so that a page can read the reason for a refusal too.
    Object.assign(common, corsHeaders(corsRules, incoming.method ?? '', incoming.headers));

    const request = parseRequest(incoming);
    const signing = authenticate(request, credentials, Date.now());
    const operation = findOperation(request);
    if (!operation.form)
      return perform(operation, withKnownParameters(request, operation), signing, openBody);
    return withForm(request.headers.get('content-type') ?? '', openBody, (form) => {
      const upload = formAsUpload(request, form, credentials);
      refuseUnknownHeaders(operation, upload.request.headers);
      return perform(operation, upload.request, upload.signing, upload.open);
    });
  }

  function openBody(): AsyncIterable<Buffer> {
    if (incoming.headers.expect && incoming.httpVersion === '1.1') outgoing.writeContinue();
    return incoming.iterator({ destroyOnReturn: false });
  }

  async function perform(
    operation: Operation,
    request: S3Request,
    signing: Signing,
    open: () => AsyncIterable<Buffer>,
  ): Promise<Reply> {
    const caller = { address: incoming.socket.remoteAddress, signedAt: signing.signedAt };
    const gate = new Gate(store, request, operation, caller);
    if (operation.admitsItself) gate.screen();
    else gate.admit();
    return operation.handle({ ...request, store, payload: new Payload(request, signing, open), pins, gate });
  }

  try {
    await sendReply(outgoing, common, await answer());
  } catch (error) {
    if (outgoing.headersSent || outgoing.destroyed) {
      if (!isDisconnect(error) && !(error instanceof S3Error)) report(error, requestId);
      outgoing.destroy();
    } else {
      await sendReply(outgoing, common, errorReply(error, requestId)).catch(() => outgoing.destroy());
    }
  } finally {
    // A client that is still sending reads the reply only once its body has been taken.
    incoming.resume();
    await pins.release();
  }
}

function errorReply(error: unknown, requestId: string): Reply {
  const { status, headers, code, message } = toS3Error(error, requestId);
  return { status, headers, xml: writeXml('Error', { Code: code, Message: message, RequestId: requestId }) };
}

function toS3Error(error: unknown, requestId: string): S3Error {
  if (error instanceof S3Error) return error;
  if (isDisconnect(error))
    return new S3Error('IncompleteBody', 'The connection closed before the body ended.');
  if (hasCode(error, 'ENOSPC', 'EDQUOT', 'EFBIG', 'SQLITE_FULL')) return diskFull();
  report(error, requestId);
  // SQLite reports a quota, a limit on file size and a faulty disk alike.
  if (hasCode(error, 'SQLITE_IOERR_WRITE', 'SQLITE_IOERR_SHMSIZE'))
    return new S3Error(
      'InsufficientStorage',
      'The disk of the local store is full or faulty. Nothing was changed.',
    );
  return new S3Error('InternalError', `The local store failed. Its log has the cause under ${requestId}.`);
}

function isDisconnect(error: unknown): boolean {
  return hasCode(error, 'ECONNRESET', 'EPIPE', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE');
}

function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

function report(error: unknown, requestId: string): void {
  console.error(`Local store request ${requestId} failed:`, error);
}
