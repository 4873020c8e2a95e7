import { requireUndoHeaders } from '@/lib/model/objects/require-undo';
import type { SignedRequest } from '@/lib/model/schemas/object';
import type { UploadProgress } from '@/lib/model/schemas/upload';
import { api, apiUrl } from '../api';
import { type Content, keyHeaders } from './content';
import { requiresUndo, type Upload, type UploadGroup } from './upload';

/** The calls that make an upload in parts. */
interface UploadRoutes {
  begin(upload: Upload, content: Content, signal: AbortSignal): Promise<{ id: string; partSize: number }>;
  read(id: string, signal: AbortSignal): Promise<UploadProgress>;
  sign(
    id: string,
    part: { number: number; md5: string },
    relay: boolean,
    signal: AbortSignal,
  ): Promise<SignedRequest[]>;
  /** Returns the server's warning, if any. */
  complete(id: string, upload: Upload, signal: AbortSignal): Promise<string | undefined>;
  cancel(id: string, signal: AbortSignal): Promise<void>;
}

function signedInRoutes(group: UploadGroup): UploadRoutes {
  const headers = keyHeaders(group);
  const commitHeaders = (upload: Upload): Record<string, string> => ({
    ...headers,
    ...requireUndoHeaders(requiresUndo(upload)),
  });
  return {
    begin: (upload, content, signal) =>
      api('POST /connections/{connection}/buckets/{bucket}/uploads', {
        params: group.bucket,
        body: {
          ...group.options,
          key: upload.key,
          size: content.blob.size,
          headers: { ...group.options?.headers, ...content.headers },
        },
        condition: upload.condition ?? { expect: 'absent' },
        headers: commitHeaders(upload),
        signal,
      }),
    read: (id, signal) => api('GET /uploads/{id}', { params: { id }, signal }),
    sign: async (id, part, relay, signal) =>
      (
        await api('POST /uploads/{id}/parts', {
          params: { id },
          body: { parts: [part], relay },
          headers,
          signal,
        })
      ).parts,
    complete: async (id, upload, signal) =>
      (
        await api('POST /uploads/{id}/complete', {
          params: { id },
          condition: upload.condition,
          headers: commitHeaders(upload),
          signal,
        })
      ).warning,
    cancel: (id, signal) => api('DELETE /uploads/{id}', { params: { id }, signal }),
  };
}

function uploadRequestRoutes(token: string): UploadRoutes {
  return {
    begin: ({ key: path, group: { sender } }, { blob: { size } }, signal) =>
      api('POST /s/{token}/uploads', { params: { token }, body: { path, size, sender, wait: true }, signal }),
    read: (id, signal) => api('GET /s/{token}/uploads/{id}', { params: { token, id }, signal }),
    sign: (id, query) =>
      Promise.resolve([
        {
          url: apiUrl('PUT /s/{token}/uploads/{id}/part', { params: { token, id }, query, body: new Blob() }),
          headers: {},
        },
      ]),
    complete: (id, _, signal) =>
      api('POST /s/{token}/uploads/{id}/complete', { params: { token, id }, signal }).then(() => undefined),
    cancel: (id, signal) => api('DELETE /s/{token}/uploads/{id}', { params: { token, id }, signal }),
  };
}

export const routesFor = (group: UploadGroup): UploadRoutes =>
  group.request ? uploadRequestRoutes(group.request) : signedInRoutes(group);
