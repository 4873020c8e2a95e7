import ipaddr from 'ipaddr.js';

export type Address = ipaddr.IPv4 | ipaddr.IPv6;

export interface Network {
  address: Address;
  prefixLength: number;
}

export const widthOf = (address: Address): number => (address.kind() === 'ipv4' ? 32 : 128);

/** IPv4 only in its usual form: the library would also read "1" or "0x7f.1" as an address. */
export function parseAddress(text: string): Address | undefined {
  return ipaddr.IPv4.isValidFourPartDecimal(text) || ipaddr.IPv6.isValid(text)
    ? ipaddr.parse(text)
    : undefined;
}

/** An IPv4 or IPv6 address, or a range in CIDR form. */
export function parseNetwork(text: string): Network | undefined {
  const [, host = '', length] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(host);
  if (!address) return undefined;
  const prefixLength = Number(length ?? widthOf(address));
  return prefixLength > widthOf(address) ? undefined : { address, prefixLength };
}

export function contains(network: Network, address: Address): boolean {
  return address.kind() === network.address.kind() && address.match(network.address, network.prefixLength);
}

/** An IPv4 address for its IPv6 form, and any other address as it is. */
export const unmapped = (address: Address): Address =>
  address instanceof ipaddr.IPv6 && address.isIPv4MappedAddress() ? address.toIPv4Address() : address;
