import { expect, test } from 'vitest';
import { AnonymousFailureLimit } from './anonymous-failure-limit';

test('an IPv6 /64 is one address, and has room again after 15 minutes', () => {
  let now = 0;
  const strangers = new AnonymousFailureLimit(() => now);
  for (let n = 0; n < 1000; n++) strangers.fail(`2001:db8::${n.toString(16)}`);
  expect(['2001:db8:0:0:1::', '2001:db8:0:1::'].map((address) => strangers.isExceeded(address))).toEqual([
    true,
    false,
  ]);
  now += 15 * 60_000;
  expect(strangers.fail('2001:db8::1')).toBe('recorded');
});
