import { Problem } from '@/lib/model/problem';
import type { ObjectRef } from '@/lib/model/schemas/object';
import type { Services } from '@/lib/services';
import type { PlannedPart } from '@/lib/storage/transfer/upload-parts';

/** What each kind of relay URL stands for. */
interface RelayTokens {
  download: ObjectRef & { connection: string; bucket: string };
  part: PlannedPart & { uploadId: string };
}

interface Issued {
  callerId: string;
  expiresAt: number;
}

/**
 * The relay's equivalent of a presigned URL. It needs no other credentials, and works while its creator has the
 * permission.
 */
export function relayUrl<Kind extends keyof RelayTokens>(
  call: { services: Services; baseUrl: string; caller: { id: string } },
  kind: Kind,
  subject: RelayTokens[Kind],
  expiresIn: number,
): string {
  const issued: Issued = { callerId: call.caller.id, expiresAt: Date.now() + expiresIn * 1000 };
  const token = call.services.keyring.seal(`${kind} ticket`, { ...subject, ...issued });
  // Only the token counts. The number makes a part's request recognisable, as it is in a presigned URL.
  const part = 'number' in subject ? `partNumber=${subject.number}&` : '';
  return `${call.baseUrl}/api/v1/relay/${kind}?${part}ticket=${token}`;
}

export function readRelayToken<Kind extends keyof RelayTokens>(
  services: Services,
  kind: Kind,
  sealed = '',
): RelayTokens[Kind] & Issued {
  const token = services.keyring.unseal<RelayTokens[Kind] & Issued>(`${kind} ticket`, sealed);
  if (!token) throw new Problem('forbidden', 'This link is not valid. Check that all of it was copied.');
  if (token.expiresAt < Date.now())
    throw new Problem('forbidden', 'This link has expired. Ask for a new one.');
  return token;
}
