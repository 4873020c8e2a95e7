import { conditionHolds } from './conditions';
import type { Clause, NamedPrincipal, Policy, Statement } from './parse-policy';
import { matchesPattern, type ValuesOf } from './pattern';
import { all, any, negateIf, type Truth } from './truth';

/** A signed-in principal. A missing field is unknown, so a statement that depends on it is undecided. */
export interface Signer {
  arn?: string;
  canonicalId?: string;
}

export interface PolicyRequest {
  principal: 'anonymous' | Signer;
  /** Such as `s3:GetObject`. */
  action: string;
  /** Such as `arn:aws:s3:::bucket/key`. */
  resource: string;
  valuesOf: ValuesOf;
}

/** `none` means that no statement applies, which leaves the matter to ACLs and the signer's own rights. */
export type Decision =
  | { outcome: 'allow' | 'deny'; statement: Statement }
  | { outcome: 'unknown'; statement: Statement; reason: string }
  | { outcome: 'none' };

/** A Deny overrides every Allow, so a Deny that may apply makes the whole answer unknown. */
export function evaluatePolicy(policy: Policy, request: PolicyRequest): Decision {
  for (const effect of ['Deny', 'Allow'] as const) {
    let undecided: Decision | undefined;
    for (const statement of policy.statements.filter((each) => each.effect === effect)) {
      const truth = applies(statement, request, policy.hasVariables ? request.valuesOf : undefined);
      if (truth === true) return { outcome: effect === 'Deny' ? 'deny' : 'allow', statement };
      if (truth) undecided ??= { outcome: 'unknown', statement, reason: truth.unknown };
    }
    if (undecided) return undecided;
  }
  return { outcome: 'none' };
}

function applies(statement: Statement, request: PolicyRequest, variables?: ValuesOf): Truth {
  const action = holds(statement.action, (pattern) =>
    matchesPattern(pattern, request.action, { wildcards: true, ignoreCase: true }),
  );
  if (!action) return false;
  return all([
    holds(statement.resource, (pattern) =>
      matchesPattern(pattern, request.resource, { wildcards: true, variables }),
    ),
    holds(statement.principal, (named) => isPrincipal(named, request.principal)),
    ...statement.conditions.map((condition) => conditionHolds(condition, request.valuesOf, variables)),
  ]);
}

function holds<Value>({ negated, values }: Clause<Value>, test: (value: Value) => Truth): Truth {
  return negateIf(negated, any(values.map(test)));
}

function isPrincipal({ kind, name }: NamedPrincipal, principal: PolicyRequest['principal']): Truth {
  if (kind === 'AWS' && name === '*') return true;
  if (principal === 'anonymous') return false;
  const { arn, canonicalId } = principal;
  const unknown = { unknown: `It is not known whether the caller is ${name}.` };
  if (kind === 'CanonicalUser') return canonicalId === undefined ? unknown : canonicalId === name;
  if (arn === undefined) return unknown;
  if (kind !== 'AWS') return false;
  if (name === arn) return true;

  const [, , , , account, identity = ''] = arn.split(':');
  const [, , , , namedAccount = name, namedIdentity = 'root'] = name.split(':');
  // A deleted user shows as a bare id, which could be anybody's.
  if (!name.startsWith('arn:') && !/^\d{12}$/.test(name)) return unknown;
  if (namedAccount !== account) return false;
  // A session's ARN names its role without the role's path.
  const role = /^assumed-role\/([^/]+)/.exec(identity)?.[1];
  return (
    namedIdentity === 'root' ||
    (namedIdentity.startsWith('role/') && namedIdentity.split('/').at(-1) === role)
  );
}
