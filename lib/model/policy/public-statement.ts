import { parseNetwork, widthOf } from '../connections/networks';
import type { Policy, PolicyCondition, Statement } from './parse-policy';

const confiningKeys = [
  ...['principalorgid', 'principalorgpaths', 'principalaccount', 'principalarn', 'userid'],
  ...['sourcearn', 'sourcevpc', 'sourcevpce', 'sourceowner', 'sourceaccount', 'sourceorgid'],
]
  .map((name) => `aws:${name}`)
  .concat('s3:dataaccesspointarn', 's3:dataaccesspointaccount');

/**
 * The first statement that makes a policy public, or undefined if it is not public. As on AWS, an Allow for everyone
 * is public unless a condition ties it to fixed accounts or networks. A referer or a date does not.
 */
export function publicStatement({ statements }: Policy): Statement | undefined {
  return statements.find(
    ({ effect, principal, conditions }) =>
      effect === 'Allow' &&
      (principal.negated || principal.values.some(({ name }) => name.includes('*'))) &&
      !conditions.some(confines),
  );
}

function confines({ operator, key, values }: PolicyCondition): boolean {
  // Negated, IfExists and ForAllValues operators all pass a request that lacks the key.
  const name = operator.replace(/^ForAnyValue:/, '');
  if (key.toLowerCase() === 'aws:sourceip') return name === 'IpAddress' && values.every(isNarrow);
  return (
    /^(StringEquals(IgnoreCase)?|StringLike|ArnEquals|ArnLike)$/.test(name) &&
    confiningKeys.includes(key.toLowerCase()) &&
    values.every((value) => !/[*?]|\$\{/.test(value))
  );
}

function isNarrow(range: string): boolean {
  const network = parseNetwork(range);
  return !!network && network.prefixLength >= widthOf(network.address) / 4;
}
