import { isProblem, Problem } from '@/lib/model/problem';

export type Setting<T> =
  | { state: 'set'; value: T; failure?: undefined }
  | { state: 'unset' | 'denied' | 'unsupported'; value?: undefined; failure?: undefined }
  | { state: 'unknown'; value?: undefined; failure: Problem };

const unsetCode = /^(NoSuch\w*(Configuration|TagSet|Policy|LegalHold|Retention)|\w+NotFound(Error)?)$/;
/** These say that the whole request is wrong, and not that one setting is unreadable. */
const generalCode =
  /^(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken|RequestTimeTooSkewed|NotS3|NoSuch(Bucket|Key|Version))$/;

/** A failure to read one setting is data, so that it breaks neither a page nor a job. An outage still throws. */
export async function readSetting<T>(read: () => Promise<T | undefined>): Promise<Setting<T>> {
  try {
    const value = await read();
    return value === undefined ? { state: 'unset' } : { state: 'set', value };
  } catch (error) {
    if (!isProblem(error)) throw error;
    const { code = '', status = 0 } = error.storage ?? {};
    if (generalCode.test(code)) throw error;
    // Garage says "not set" with a 404 that has no body.
    if (unsetCode.test(code) || (status === 404 && !code)) return { state: 'unset' };
    if (error.code === 'storage-denied') return { state: 'denied' };
    // InvalidRequest is what a bucket without object lock says to a question about locks.
    if (error.code === 'unsupported' || code === 'InvalidRequest') return { state: 'unsupported' };
    if (status < 400) throw error;
    return { state: 'unknown', failure: error };
  }
}

/** The server's own code for a read that failed in an unknown way. */
export function failureCode({ failure }: Setting<unknown>): string | undefined {
  return failure && (failure.storage?.code ?? `HTTP ${failure.storage?.status}`);
}

/** For a change that would lose a setting that it cannot read. A job retries it if the failure may pass. */
export function refuseIfUnknown({ failure }: Setting<unknown>, what: string): void {
  if (!failure) return;
  const code = failure.code === 'storage-failed' ? failure.code : 'conflict';
  throw new Problem(
    code,
    `${what} could not be read, so nothing was changed. ${failure.message}`,
    failure.storage,
  );
}
