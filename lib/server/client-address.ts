import { BlockList, isIP } from 'node:net';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 4 ? 'ipv4' : 'ipv6');

/** Without a port, brackets or the IPv6 form of an IPv4 address. */
function bare(address: string): string {
  return address
    .trim()
    .replace(/^\[(.*)\](:\d+)?$/, '$1')
    .replace(/^(?:::ffff:)?(\d+(?:\.\d+){3})(:\d+)?$/i, '$1');
}

/** Undefined unless the text is a list of addresses and CIDR ranges. */
export function parseNetworks(text: string): BlockList | undefined {
  const networks = new BlockList();
  for (const item of text.split(/[\s,]+/).filter(Boolean)) {
    const [, address = '', length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(item) ?? [];
    const most = isIP(address) === 4 ? 32 : 128;
    if (!isIP(address) || Number(length) > most) return undefined;
    networks.addSubnet(address, Number(length ?? most), familyOf(address));
  }
  return networks;
}

/** Each proxy appends its own peer, so the list is believed from the right, and only as far as trusted proxies wrote it. */
export function clientAddress(peer: string, forwardedFor: string, trusted: BlockList | undefined): string {
  let address = bare(peer);
  for (const hop of forwardedFor.split(',').map(bare).reverse()) {
    if (!isIP(hop) || !isIP(address) || !trusted?.check(address, familyOf(address))) break;
    address = hop;
  }
  return address;
}
