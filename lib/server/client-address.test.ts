import { expect, test } from 'vitest';
import { clientAddress, parseNetworks } from './client-address';

const trusted = parseNetworks('10.0.0.0/8, ::1');

test.each([
  ['an untrusted peer', '203.0.113.9', '198.51.100.1', '203.0.113.9'],
  ['a trusted proxy', '::ffff:10.1.2.3', '198.51.100.1', '198.51.100.1'],
  ['a client that sends its own list', '10.1.2.3', '10.9.9.9, 198.51.100.1', '198.51.100.1'],
  ['two trusted proxies', '::1', '192.0.2.7, 198.51.100.1:4711, 10.0.0.2', '198.51.100.1'],
  ['a hop that is no address', '10.1.2.3', '198.51.100.1, unknown', '10.1.2.3'],
  ['no header', '10.1.2.3', '', '10.1.2.3'],
])('the address behind %s', (_, peer, forwardedFor, expected) => {
  expect(clientAddress(peer, forwardedFor, trusted)).toBe(expected);
});

test.each(['proxy.example.test', '10.0.0.0/33', '10.0.0.0/', '*'])('%j is not a list of networks', (text) => {
  expect(parseNetworks(text)).toBeUndefined();
});
