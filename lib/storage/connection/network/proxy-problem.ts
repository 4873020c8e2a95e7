import { Problem } from '@/lib/model/problem';

const codes = { unreachable: 'ProxyUnreachable', refused: 'ProxyRefused' };

export function isProxyFailure(code: string): boolean {
  return Object.values(codes).includes(code);
}

/** The SDK repeats a request whose error has this field. */
const retryable = (problem: Problem): Problem => Object.assign(problem, { $retryable: {} });

export function proxyUnreachable(proxy: URL, { code, message }: NodeJS.ErrnoException): Problem {
  const cause = code === 'ABORT_ERR' ? 'it did not answer in time' : (code ?? message);
  const detail = `The connection to the proxy at ${proxy.host} failed (${cause}).`;
  return retryable(new Problem('storage-failed', detail, { code: codes.unreachable }));
}

/** The status is the proxy's, so it is left out of storage's answer. Otherwise a 403 would read as denied keys. */
export function proxyRefused(proxy: URL, target: string, status: number): Problem {
  const detail =
    status === 407
      ? `The proxy at ${proxy.host} needs a valid user name and password. Put them in the proxy’s address.`
      : `The proxy at ${proxy.host} answered ${status} when asked to connect to ${target}.`;
  const problem = new Problem('storage-failed', detail, { code: codes.refused });
  return status >= 500 ? retryable(problem) : problem;
}
