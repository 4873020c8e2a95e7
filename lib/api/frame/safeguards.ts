import { readAdminSettings } from '@/lib/auth/admin-settings';
import type { Caller } from '@/lib/auth/callers';
import { checkFreshCode } from '@/lib/auth/totp';
import { codeHeaders } from '@/lib/model/codes';
import { whyOverCap } from '@/lib/model/objects/lock';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import { hasMfaDelete } from '@/lib/storage/connection/bucket-versioning';
import type { Bucket } from '@/lib/storage/connection/connection';

interface Asking {
  services: Services;
  request: Request;
  caller: Caller;
}

export async function requireRetentionWithinLimit(
  { services, caller }: Omit<Asking, 'request'>,
  until: string | undefined,
): Promise<void> {
  if (until === undefined || caller.access.admin) return;
  refuseIf(
    'forbidden',
    whyOverCap((await readAdminSettings(services.db)).maxRetentionDays, until, new Date()),
  );
}

/**
 * Requires a current one-time code where the admin settings ask for one. `STRATA_ADMIN_TOKEN` is exempt, so that a
 * team that has lost its devices can recover.
 */
export async function requireFreshCode(
  { services, request, caller }: Asking,
  destroys: () => Promise<boolean> = () => Promise.resolve(true),
): Promise<void> {
  if (
    caller.kind === 'provisioning' ||
    !(await readAdminSettings(services.db)).codeToDestroy ||
    !(await destroys())
  )
    return;
  if (caller.kind === 'token')
    throw new Problem(
      'forbidden',
      'This takes a fresh code from an authenticator app, which a token cannot give.',
    );
  await checkFreshCode(
    services,
    caller.id,
    request.headers.get(codeHeaders['fresh-code-required']),
    request.headers,
  );
}

/** The bucket with the code for S3's MFA delete, where it needs one. Call it before a fresh code is used up. */
export async function withDeviceCode(bucket: Bucket, request: Request, turningOn = false): Promise<Bucket> {
  if (!turningOn && !(await hasMfaDelete(bucket))) return bucket;
  const mfa = request.headers.get(codeHeaders['device-code-required']) ?? '';
  if (/^[!-~]{1,256} \d{6,8}$/.test(mfa)) return { ...bucket, mfa };
  throw new Problem(
    'device-code-required',
    'For MFA delete, storage wants the serial number of the owner’s device, a space, and the code that it shows.',
  );
}
