import { Problem } from '@/lib/model/problem';
import type { ObjectRef } from '@/lib/model/schemas/object';
import type { Services } from '@/lib/services';
import type { PlannedPart } from '@/lib/storage/transfer/uploads';

/** What each kind of relay URL stands for. */
interface Tickets {
  download: ObjectRef & { connection: string; bucket: string };
  part: PlannedPart & { uploadId: string };
}

interface Issued {
  callerId: string;
  expiresAt: number;
}

/** The relay's stand-in for a presigned URL. It needs nothing else, and works while its maker still has the right. */
export function relayUrl<Kind extends keyof Tickets>(
  call: { services: Services; baseUrl: string; caller: { id: string } },
  kind: Kind,
  subject: Tickets[Kind],
  expiresIn: number,
): string {
  const issued: Issued = { callerId: call.caller.id, expiresAt: Date.now() + expiresIn * 1000 };
  const ticket = call.services.keyring.seal(`${kind} ticket`, { ...subject, ...issued });
  return `${call.baseUrl}/api/v1/relay/${kind}?ticket=${ticket}`;
}

export function readTicket<Kind extends keyof Tickets>(
  services: Services,
  kind: Kind,
  sealed = '',
): Tickets[Kind] & Issued {
  const ticket = services.keyring.unseal<Tickets[Kind] & Issued>(`${kind} ticket`, sealed);
  if (!ticket) throw new Problem('forbidden', 'This link is not valid. Check that all of it was copied.');
  if (ticket.expiresAt < Date.now())
    throw new Problem('forbidden', 'This link has expired. Ask for a new one.');
  return ticket;
}
