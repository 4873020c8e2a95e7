import type { Bucket } from '../connection/connection';

export function customerKeyInput({ customerKey }: Bucket): {
  SSECustomerAlgorithm?: string;
  SSECustomerKey?: string;
} {
  return customerKey ? { SSECustomerAlgorithm: 'AES256', SSECustomerKey: customerKey } : {};
}
