export interface PolicyCondition {
  /** As written, such as `ForAnyValue:StringLikeIfExists`. */
  operator: string;
  key: string;
  values: string[];
}

/** `negated` stands for NotAction, NotResource or NotPrincipal. */
export interface Clause<Value = string> {
  negated: boolean;
  values: Value[];
}

export interface NamedPrincipal {
  /** `AWS`, `CanonicalUser`, `Service` or `Federated`. A bare `"*"` reads as `AWS`. */
  kind: string;
  name: string;
}

export interface Statement {
  /** Its place in the document, from 0. */
  index: number;
  sid?: string;
  effect: 'Allow' | 'Deny';
  principal: Clause<NamedPrincipal>;
  action: Clause;
  resource: Clause;
  conditions: PolicyCondition[];
}

export interface Policy {
  /** Only the version of 2012 replaces `${…}`. */
  hasVariables: boolean;
  statements: Statement[];
}

type Fields = Record<string, unknown>;

const principalKinds = ['AWS', 'CanonicalUser', 'Service', 'Federated'];
const clauseNames = ['Principal', 'Action', 'Resource'].flatMap((name) => [name, `Not${name}`]);

class Malformed extends Error {}

/** Reads a bucket policy. It checks the grammar alone, so an operator or key that nobody knows passes. */
export function parsePolicy(text: string): { policy: Policy } | { problem: string } {
  try {
    const document = fields(JSON.parse(text), 'The policy', ['Version', 'Id', 'Statement']);
    const version = document.Version ?? '2008-10-17';
    if (version !== '2012-10-17' && version !== '2008-10-17')
      throw new Malformed('Version must be 2012-10-17 or 2008-10-17.');
    const statements = [document.Statement ?? []].flat().map(readStatement);
    if (statements.length === 0) throw new Malformed('The policy has no Statement.');
    return { policy: { hasVariables: version === '2012-10-17', statements } };
  } catch (error) {
    if (error instanceof Malformed) return { problem: error.message };
    if (error instanceof SyntaxError) return { problem: `The policy is not JSON. ${error.message}` };
    throw error;
  }
}

/** Such as `Statement 2 (PublicRead)`. */
export function statementName({ index, sid }: Pick<Statement, 'index' | 'sid'>): string {
  return `Statement ${index + 1}${sid ? ` (${sid})` : ''}`;
}

function readStatement(value: unknown, index: number): Statement {
  const where = statementName({ index });
  const given = fields(value, where, ['Sid', 'Effect', 'Condition', ...clauseNames]);
  const { Sid: sid, Effect: effect } = given;
  if (sid !== undefined && typeof sid !== 'string') throw new Malformed(`${where}: Sid must be text.`);
  if (effect !== 'Allow' && effect !== 'Deny') throw new Malformed(`${where}: Effect must be Allow or Deny.`);

  function clause<Value>(name: string, read: (value: unknown, where: string) => Value[]): Clause<Value> {
    const negated = `Not${name}` in given;
    if (negated === name in given) throw new Malformed(`${where} needs either ${name} or Not${name}.`);
    const values = read(given[negated ? `Not${name}` : name], `${where}: ${name}`);
    if (values.length === 0) throw new Malformed(`${where}: ${name} is empty.`);
    return { negated, values };
  }

  return {
    index,
    sid,
    effect,
    principal: clause('Principal', readPrincipals),
    action: clause('Action', texts),
    resource: clause('Resource', texts),
    conditions: readConditions(given.Condition ?? {}, `${where}: Condition`),
  };
}

function readPrincipals(value: unknown, where: string): NamedPrincipal[] {
  if (value === '*') return [{ kind: 'AWS', name: '*' }];
  return Object.entries(fields(value, where, principalKinds)).flatMap(([kind, names]) =>
    texts(names, where).map((name) => ({ kind, name })),
  );
}

function readConditions(value: unknown, where: string): PolicyCondition[] {
  const asText = (each: unknown): unknown =>
    typeof each === 'number' || typeof each === 'boolean' ? String(each) : each;
  return Object.entries(fields(value, where)).flatMap(([operator, tests]) =>
    Object.entries(fields(tests, `${where} ${operator}`)).map(([key, values]) => ({
      operator,
      key,
      values: texts([values].flat().map(asText), `${where} ${key}`),
    })),
  );
}

function texts(value: unknown, where: string): string[] {
  const list: unknown[] = [value].flat();
  if (list.every((each) => typeof each === 'string')) return list;
  throw new Malformed(`${where} must be text, or a list of texts.`);
}

function fields(value: unknown, where: string, allowed?: string[]): Fields {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new Malformed(`${where} must be a JSON object.`);
  const unknown = allowed && Object.keys(value).find((name) => !allowed.includes(name));
  if (unknown !== undefined) throw new Malformed(`${where} has the unknown field ${unknown}.`);
  return value as Fields;
}
