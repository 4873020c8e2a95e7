import { expect, test } from 'vitest';
import { type Condition, conditionHeaders, parseCondition, whyStale } from './condition';

const cases: [Condition, (string | undefined)[]][] = [
  [{ expect: 'absent' }, [undefined]],
  [{ expect: 'anything' }, [undefined, 'r1', 'r2']],
  [{ expect: 'revision', revision: 'r1' }, ['r1']],
];

test.each(cases)('%j survives its headers and holds only for %j', (condition, holdsFor) => {
  const headers = conditionHeaders(condition);
  expect(parseCondition(headers['if-match'], headers['if-none-match'])).toEqual(condition);
  expect([undefined, 'r1', 'r2'].filter((current) => whyStale(condition, current) === undefined)).toEqual(
    holdsFor,
  );
});

test.each([
  ['*', '*'],
  [undefined, '"r1"'],
  ['"r1", "r2"', undefined],
  ['""', undefined],
])('If-Match %j with If-None-Match %j is refused', (ifMatch, ifNoneMatch) => {
  expect(() => parseCondition(ifMatch, ifNoneMatch)).toThrow(expect.objectContaining({ code: 'invalid' }));
});
