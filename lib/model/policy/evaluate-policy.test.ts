import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluatePolicy } from './evaluate-policy';
import { parsePolicy } from './parse-policy';
import { matchesPattern } from './pattern';
import { publicStatement } from './public-statement';

const allow = { Effect: 'Allow', Principal: '*', Action: 's3:Get*', Resource: 'arn:aws:s3:::b/*' };
const deny = { ...allow, Effect: 'Deny' };
const read = (...Statement) => parsePolicy(JSON.stringify({ Version: '2012-10-17', Statement }));

function decide(statements, values = {}, request = {}) {
  return evaluatePolicy(read(...statements).policy, {
    principal: 'anonymous',
    action: 's3:getobject',
    resource: 'arn:aws:s3:::b/ann/k',
    valuesOf: (key) => values[key],
    ...request,
  });
}

test('the deciding statement is named, and a Deny that may apply leaves the answer unknown', () => {
  const maybe = { Condition: { IpAddress: { 'aws:SourceIp': '10.0.0.0/8' } } };
  expect(decide([allow, deny])).toMatchObject({ outcome: 'deny', statement: { index: 1 } });
  expect(decide([{ ...allow, ...maybe }, allow])).toMatchObject({
    outcome: 'allow',
    statement: { index: 1 },
  });
  expect(decide([allow, { ...deny, ...maybe }])).toMatchObject({
    outcome: 'unknown',
    statement: { index: 1 },
    reason: 'The value of aws:SourceIp is not known.',
  });
  expect(decide([{ ...deny, ...maybe, Resource: 'arn:aws:s3:::b/bob/*' }])).toEqual({ outcome: 'none' });
  expect(decide([{ ...allow, Action: undefined, NotAction: 's3:GetObject' }]).outcome).toBe('none');
  const own = { ...allow, Resource: 'arn:aws:s3:::b/${aws:username}/*' };
  const outcomes = [['ann'], ['*'], [], undefined].map(
    (name) => decide([own], { 'aws:username': name }).outcome,
  );
  expect(outcomes).toEqual(['allow', 'none', 'none', 'unknown']);
});

test.each([
  ['StringEquals', 'a*', ['ab'], 'none'],
  ['StringLike', ['x', 'a?c*'], ['abcd'], 'allow'],
  ['StringNotEquals', ['a', 'b'], ['b'], 'none'],
  ['StringNotEquals', 'a', [], 'allow'],
  ['StringEquals', 'a', [], 'none'],
  ['StringEqualsIfExists', 'a', [], 'allow'],
  ['ForAllValues:StringEquals', ['a', 'b'], ['a', 'c'], 'none'],
  ['ForAllValues:StringEquals', 'a', [], 'allow'],
  ['ForAnyValue:StringEquals', 'a', ['c', 'a'], 'allow'],
  ['ForAnyValue:StringNotEquals', 'a', [], 'none'],
  ['NumericLessThan', 10, ['9'], 'allow'],
  ['DateGreaterThan', '2030-01-01T00:00:00Z', ['2030-01-01T00:30:00+01:00'], 'none'],
  ['IpAddress', '2001:db8::/32', ['2001:db8:1::5'], 'allow'],
  ['IpAddress', '0.0.0.0/0', ['::1'], 'none'],
  ['NotIpAddress', '10.0.0.0/25', ['10.0.0.128'], 'allow'],
  ['Bool', false, ['false'], 'allow'],
  ['Null', 'true', [], 'allow'],
  ['Null', 'true', ['a'], 'none'],
  ['StringRhymes', 'a', ['a'], 'unknown'],
  ['IpAddress', 'nowhere', ['10.0.0.1'], 'unknown'],
])('%s %j against %j is %s', (operator, wanted, actual, outcome) => {
  expect(decide([{ ...allow, Condition: { [operator]: { K: wanted } } }], { k: actual }).outcome).toBe(
    outcome,
  );
});

test.each([
  ['111111111111', { arn: 'arn:aws:iam::111111111111:user/ann' }, 'allow'],
  ['arn:aws:iam::111111111111:root', { arn: 'arn:aws:iam::222222222222:user/ann' }, 'none'],
  ['arn:aws:iam::111111111111:user/bob', { arn: 'arn:aws:iam::111111111111:user/ann' }, 'none'],
  ['arn:aws:iam::111111111111:role/x/r', { arn: 'arn:aws:sts::111111111111:assumed-role/r/s' }, 'allow'],
  ['111111111111', {}, 'unknown'],
  ['111111111111', 'anonymous', 'none'],
])('the principal %s for %j is %s', (AWS, principal, outcome) => {
  expect(decide([{ ...allow, Principal: { AWS } }], {}, { principal }).outcome).toBe(outcome);
});

test.each([
  [{}, true],
  [{ Effect: 'Deny' }, false],
  [{ Principal: { AWS: '111111111111' } }, false],
  [{ Principal: undefined, NotPrincipal: { AWS: '111111111111' } }, true],
  [{ Condition: { StringLike: { 'aws:Referer': 'https://example.test/' } } }, true],
  [{ Condition: { IpAddress: { 'aws:SourceIp': '192.0.2.0/24' } } }, false],
  [{ Condition: { IpAddress: { 'aws:SourceIp': '0.0.0.0/1' } } }, true],
  [{ Condition: { StringEquals: { 'aws:SourceVpc': 'vpc-1' } } }, false],
  [{ Condition: { StringEqualsIfExists: { 'aws:SourceVpc': 'vpc-1' } } }, true],
  [{ Condition: { StringLike: { 'aws:SourceVpc': 'vpc-*' } } }, true],
])('with %j, public is %s', (change, isPublic) => {
  expect(!!publicStatement(read({ ...allow, ...change }).policy)).toBe(isPublic);
});

test('wildcards agree with a regular expression', () => {
  const text = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  fc.assert(
    fc.property(text('a', 'b', '*', '?'), text('a', 'b', '*'), (pattern, subject) => {
      const expression = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('?', '.')}$`);
      expect(matchesPattern(pattern, subject, { wildcards: true })).toBe(expression.test(subject));
    }),
    { seed: 7, numRuns: 2000 },
  );
});

test('any JSON in any field gives a problem or a decision', () => {
  const field = fc.constantFrom(...Object.keys(allow), 'Sid', 'Condition', 'NotAction');
  fc.assert(
    fc.property(field, fc.jsonValue(), (name, value) => {
      const statement = { ...allow, [name]: value };
      expect(read(statement).problem ?? decide([statement]).outcome).toMatch(
        /^(Statement 1|allow|none|unknown)/,
      );
    }),
    { seed: 7, numRuns: 500 },
  );
});
