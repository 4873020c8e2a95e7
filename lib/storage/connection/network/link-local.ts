import type { LookupAddress, LookupOptions } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { BlockList, isIP, type LookupFunction } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { isProblem, Problem } from '@/lib/model/problem';

export type Resolver = (hostname: string, options?: LookupOptions) => Promise<LookupAddress[]>;

/** Like browsers, it takes every name under `localhost` for loopback, so that `bucket.localhost` needs no DNS entry. */
const systemResolver: Resolver = (hostname, options) =>
  lookup(hostname.endsWith('.localhost') ? 'localhost' : hostname, { ...options, all: true });
const timeoutMs = 2000;

// An IPv4 rule also covers its IPv4-mapped form.
const refused = new BlockList();
refused.addSubnet('169.254.0.0', 16);
refused.addSubnet('fe80::', 10, 'ipv6');
// The same IPv4 range through NAT64, and the equivalent address on EC2's IPv6 networks.
refused.addSubnet('64:ff9b::a9fe:0', 112, 'ipv6');
refused.addSubnet('fd00:ec2::', 32, 'ipv6');

const unbracketed = (hostname: string): string => hostname.replace(/^\[|\]$/g, '');

/**
 * Cloud machines serve their own credentials at link-local addresses. A host name passes here, and is checked when it
 * is resolved.
 */
export function refuseLinkLocal(hostname: string, address = unbracketed(hostname)): void {
  const bare = address.replace(/%.*/, '');
  const family = isIP(bare);
  if (family === 0 || !refused.check(bare, family === 4 ? 'ipv4' : 'ipv6')) return;
  const subject = address === unbracketed(hostname) ? `${address} is` : `${hostname} resolves to ${address},`;
  throw new Problem('invalid', `${subject} a link-local address. Strata never connects to one.`);
}

export async function safeAddresses(
  hostname: string,
  resolve = systemResolver,
  options?: LookupOptions,
): Promise<LookupAddress[]> {
  refuseLinkLocal(hostname);
  const addresses = await resolve(unbracketed(hostname), options);
  for (const { address } of addresses) refuseLinkLocal(hostname, address);
  return addresses;
}

/** For a socket: it connects to the very addresses that were checked, so a name cannot change in between. */
export function safeLookup(resolve = systemResolver): LookupFunction {
  return (hostname, options, done) => {
    safeAddresses(hostname, resolve, options).then(
      (addresses) =>
        options.all ? done(null, addresses) : done(null, addresses[0]?.address ?? '', addresses[0]?.family),
      (error: Error) => done(error, []),
    );
  };
}

/** For endpoints about to be saved. A name that does not resolve now passes, and is checked at each connection. */
export async function refuseLinkLocalEndpoints(endpoints: string[], resolve = systemResolver): Promise<void> {
  const checks = endpoints.map((endpoint) =>
    safeAddresses(new URL(endpoint).hostname, resolve).catch((error: unknown) => {
      if (isProblem(error)) throw error;
    }),
  );
  await Promise.race([Promise.all(checks), pause(timeoutMs, undefined, { ref: false })]);
}
