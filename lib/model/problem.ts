const statusOfCode = {
  invalid: 400,
  unauthenticated: 401,
  'code-required': 401,
  forbidden: 403,
  'storage-denied': 403,
  locked: 403,
  'fresh-code-required': 403,
  'device-code-required': 403,
  'not-found': 404,
  conflict: 409,
  gone: 410,
  stale: 412,
  'too-large': 413,
  'range-not-satisfiable': 416,
  'condition-required': 428,
  'rate-limited': 429,
  internal: 500,
  unsupported: 501,
  'storage-failed': 502,
  'provider-failed': 502,
  unavailable: 503,
} as const;

export type ProblemCode = keyof typeof statusOfCode;

export const problemCodes = Object.keys(statusOfCode) as [ProblemCode, ...ProblemCode[]];

/** The storage server's own answer, for a user who has to ask its operator. */
export interface StorageAnswer {
  code?: string;
  status?: number;
  requestId?: string;
}

/** What is wrong with one field of a request. `path` is such as `prices.1.storageClass`, or empty for the whole. */
export interface FieldProblem {
  path: string;
  message: string;
}

/** The one error shape, on the server, on the wire and in the page. Its message is fit to show a person. */
export class Problem extends Error {
  readonly status: number;

  constructor(
    readonly code: ProblemCode,
    detail: string,
    readonly storage?: StorageAnswer,
    readonly fields?: FieldProblem[],
  ) {
    super(detail);
    this.name = 'Problem';
    this.status = statusOfCode[code];
  }
}

/** The message names each field by its path, for a script's author. A page words it anew from `fields`. */
export function invalidFields(fields: FieldProblem[], whole = 'body'): Problem {
  const detail = fields.map(({ path, message }) => `${path || whole}: ${message}`).join(' ');
  return new Problem('invalid', detail, undefined, fields);
}

export function isProblem(error: unknown, ...codes: ProblemCode[]): error is Problem {
  return error instanceof Problem && (codes.length === 0 || codes.includes(error.code));
}

/** Whether storage itself answered that the bucket does not exist. */
export function isMissingBucket(error: unknown): boolean {
  return isProblem(error) && error.storage?.code === 'NoSuchBucket';
}

/** Enforces a rule that returns its reason. */
export function refuseIf(code: ProblemCode, reason: string | undefined): void {
  if (reason !== undefined) throw new Problem(code, reason);
}

/** For `.catch`, where a problem is one outcome among many. Any other error is a bug and is rethrown. */
export function caught(error: unknown): Problem {
  if (isProblem(error)) return error;
  throw error;
}
