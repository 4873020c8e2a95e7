import {
  type Address,
  contains,
  type Network,
  parseAddress,
  parseNetwork,
  unmapped,
} from '@/lib/model/connections/networks';

/** Reads an address as proxies write it: perhaps in brackets, with a port, or as the IPv6 form of an IPv4 address. */
function parseHop(text: string): Address | undefined {
  const address = parseAddress(text.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2'));
  return address && unmapped(address);
}

/** Undefined unless the text is a list of addresses and CIDR ranges. */
export function parseNetworks(text: string): Network[] | undefined {
  const networks = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(parseNetwork);
  return networks.every((network) => network !== undefined) ? networks : undefined;
}

/** A range in IPv6 form, such as ::ffff:10.0.0.0/104, also covers IPv4 addresses. */
function isTrusted(address: Address, trusted: Network[]): boolean {
  const forms = 'toIPv4MappedAddress' in address ? [address, address.toIPv4MappedAddress()] : [address];
  return trusted.some((network) => forms.some((form) => contains(network, form)));
}

/** Each proxy appends its own peer, so the list is read from the right, and only as far as trusted proxies wrote it. */
export function clientAddress(peer: string, forwardedFor: string, trusted: Network[] = []): string {
  let address = parseHop(peer);
  for (const hop of trusted.length > 0 ? forwardedFor.split(',').map(parseHop).reverse() : []) {
    if (!hop || !address || !isTrusted(address, trusted)) break;
    address = hop;
  }
  return address?.toString() ?? peer;
}
