import { type Decision, evaluatePolicy } from '@/lib/model/policy/evaluate-policy';
import { parsePolicy, type Policy, statementName } from '@/lib/model/policy/parse-policy';
import { publicStatement } from '@/lib/model/policy/public-statement';
import { isProblem, Problem } from '@/lib/model/problem';
import type { PolicyAnswer, PolicyQuestion } from '@/lib/model/schemas/setting';
import type { SettingValue } from '@/lib/model/settings/names';
import { shaped } from '@/lib/model/settings/shapes';
import type { Bucket } from '@/lib/storage/connection/connection';

type Request = Omit<PolicyQuestion, 'policy'>;

function read(document: SettingValue): Policy {
  const parsed = parsePolicy(JSON.stringify(document));
  if ('problem' in parsed) throw new Problem('invalid', parsed.problem);
  return parsed.policy;
}

/** An empty list is a key that the request lacks. A key that is left out is not known, and neither is the answer then. */
function factsOf({ traits }: Bucket, request: Request): Map<string, string[] | undefined> {
  const {
    action,
    key,
    time = new Date().toISOString(),
    address,
    secure,
    referer,
    condition = 'none',
    principal,
  } = request;
  const sent = (header: string): string[] => (condition === header ? ['*'] : []);
  const conditional = traits.enforces.length > 0;
  return new Map([
    ['aws:currenttime', [time]],
    ['aws:epochtime', [String(Math.floor(Date.parse(time) / 1000))]],
    ['aws:sourceip', address === undefined ? undefined : [address]],
    ['aws:securetransport', secure === undefined ? undefined : [String(secure)]],
    ['aws:referer', referer === undefined ? [] : [referer]],
    ['aws:principalarn', principal === undefined ? [] : principal ? [principal] : undefined],
    ['s3:prefix', action.startsWith('s3:ListBucket') ? [key ?? ''] : []],
    // A server that ignores conditions is unlikely to know the keys for them.
    ['s3:if-match', conditional ? sent('if-match') : undefined],
    ['s3:if-none-match', conditional ? sent('if-none-match') : undefined],
    ['s3:objectcreationoperation', conditional ? (action === 's3:PutObject' ? ['true'] : []) : undefined],
  ]);
}

/** An empty principal is a signed-in caller whose name is not known. */
function decide(bucket: Bucket, policy: Policy, request: Request): Decision {
  const { principal, action, key = '' } = request;
  const facts = factsOf(bucket, request);
  for (const name of bucket.connection.provider.misreadsInPolicy) facts.delete(name.toLowerCase());
  const onObject = /Object(?!LockConf)|MultipartUpload(Parts)?$|BypassGovernance/.test(action);
  return evaluatePolicy(policy, {
    principal: principal === undefined ? 'anonymous' : { arn: principal || undefined },
    action,
    resource: `arn:aws:s3:::${bucket.name}${onObject ? `/${key}` : ''}`,
    valuesOf: (name) => facts.get(name),
  });
}

export function testPolicy(bucket: Bucket, { policy, ...request }: PolicyQuestion): PolicyAnswer {
  const decision = decide(bucket, read(policy), request);
  if (decision.outcome === 'none') return { decision: 'none' };
  const statement = [shaped('policy', policy).Statement].flat()[decision.statement.index];
  const { label, misreadsInPolicy } = bucket.connection.provider;
  const reason = decision.outcome === 'unknown' ? decision.reason : undefined;
  const misread = misreadsInPolicy.find((name) => reason?.toLowerCase().includes(name.toLowerCase()));
  return {
    decision: decision.outcome,
    statement,
    reason: misread ? `${label} does not evaluate ${misread} as AWS does.` : reason,
  };
}

const ownActions = {
  's3:PutBucketPolicy': 'changing this policy again',
  's3:ListBucket': 'listing',
  's3:GetObject': 'reading',
  's3:PutObject': 'writing',
  's3:DeleteObject': 'deleting',
};

export function policyWarnings(bucket: Bucket, document: SettingValue): string[] {
  const policy = read(document);
  const open = publicStatement(policy);
  const secure = bucket.connection.endpoint.startsWith('https:');
  const lockOuts = policy.statements.flatMap((statement) => {
    if (statement.effect !== 'Deny') return [];
    // A key that the statement covers, and the conditions that Strata would send.
    const keys = [
      'any',
      ...statement.resource.values.map((arn) =>
        arn.replace(/^[^/]*\/?/, '').replace(/\$\{([*?$])\}|[*?]/g, '$1'),
      ),
    ];
    const outcomes = Object.entries(ownActions).flatMap(([action, doing]) =>
      keys.map((key) => {
        const request = { principal: '', action, key, secure, condition: 'if-match' } as const;
        return { doing, ...decide(bucket, { ...policy, statements: [statement] }, request) };
      }),
    );
    const hit = outcomes.filter(({ outcome }) => outcome !== 'none');
    const doubt = hit.every(({ outcome }) => outcome === 'unknown')
      ? hit.find((one) => 'reason' in one)?.reason
      : undefined;
    const what = [...new Set(hit.map(({ doing }) => doing))].join(', ');
    return what
      ? `${statementName(statement)} ${doubt ? 'may lock' : 'locks'} Strata’s own keys out of ${what}. ${doubt ?? ''}`.trim()
      : [];
  });
  return [
    ...(open
      ? [`${statementName(open)} makes data public: anyone who can reach storage gets in, without keys.`]
      : []),
    ...lockOuts,
  ];
}

/** One that cannot be understood is not called public. */
export function isPublicPolicy(document: SettingValue): boolean {
  try {
    return publicStatement(read(document)) !== undefined;
  } catch (error) {
    if (isProblem(error)) return false;
    throw error;
  }
}
