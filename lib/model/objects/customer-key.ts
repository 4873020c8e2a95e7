/** The header for an SSE-C key, in base64. The key is never stored. */
export const customerKeyHeader = 'strata-customer-key';

export function whyBadCustomerKey(key: string): string | undefined {
  return /^[A-Za-z0-9+/]{43}=$/.test(key)
    ? undefined
    : 'A customer key is 32 bytes, written as 44 characters of base64.';
}
