import { expect, test } from 'vitest';
import { Keyring } from './keyring';

test('what is sealed opens only whole, with the same secret and for the same purpose', () => {
  const keyring = new Keyring('one secret');
  const sealed = keyring.seal('ticket', { key: 'a' });
  expect(keyring.unseal('ticket', sealed)).toEqual({ key: 'a' });
  expect(keyring.unseal('connection', sealed)).toBeUndefined();
  expect(new Keyring('another').unseal('ticket', sealed)).toBeUndefined();
  const bytes = Buffer.from(sealed, 'base64url');
  for (const index of bytes.keys()) {
    const changed = Buffer.from(bytes.with(index, bytes[index] ^ 1));
    expect(keyring.unseal('ticket', changed.toString('base64url'))).toBeUndefined();
    expect(keyring.unseal('ticket', bytes.subarray(0, index).toString('base64url'))).toBeUndefined();
  }
});
