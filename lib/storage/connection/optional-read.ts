import { isProblem } from '@/lib/model/problem';

export type Setting<T> =
  { state: 'set'; value: T } | { state: 'unset' | 'denied' | 'unsupported'; value?: undefined };

const unsetCode = /^(NoSuch\w*(Configuration|TagSet|Policy)|\w+NotFoundError)$/;
const wrongKeys = /^(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken)$/;

/** An expected refusal is data, so that one unreadable setting does not break a page. */
export async function readSetting<T>(read: () => Promise<T | undefined>): Promise<Setting<T>> {
  try {
    const value = await read();
    return value === undefined ? { state: 'unset' } : { state: 'set', value };
  } catch (error) {
    if (!isProblem(error)) throw error;
    const code = error.storage?.code ?? '';
    if (unsetCode.test(code)) return { state: 'unset' };
    if (error.code === 'storage-denied' && !wrongKeys.test(code)) return { state: 'denied' };
    // InvalidRequest is what a bucket without object lock says to a question about locks.
    if (error.code === 'unsupported' || code === 'InvalidRequest') return { state: 'unsupported' };
    throw error;
  }
}
