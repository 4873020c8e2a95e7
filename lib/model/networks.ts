export interface Network {
  width: 32 | 128;
  address: bigint;
  prefixLength: number;
}

/** An IPv4 or IPv6 address, or a range in CIDR form. */
export function parseNetwork(text: string): Network | undefined {
  const [, host = '', length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const width = host.includes(':') ? 128 : 32;
  const hex = width === 128 ? sixAsHex(host) : fourAsHex(host);
  const prefixLength = Number(length ?? width);
  if (!hex || prefixLength > width) return undefined;
  return { width, address: BigInt(`0x${hex}`), prefixLength };
}

export function contains(network: Network, { width, address }: Network): boolean {
  const hostBits = BigInt(network.width - network.prefixLength);
  return width === network.width && address >> hostBits === network.address >> hostBits;
}

function fourAsHex(host: string): string | undefined {
  const bytes = host.split('.').map(Number);
  if (!/^\d{1,3}(\.\d{1,3}){3}$/.test(host) || bytes.some((byte) => byte > 255)) return undefined;
  return bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('');
}

function sixAsHex(host: string): string | undefined {
  const [head = [], tail, extra] = host.split('::').map((half) => (half ? half.split(':') : []));
  const missing = 8 - head.length - (tail?.length ?? 0);
  if (extra || (tail ? missing < 1 : missing !== 0)) return undefined;
  const groups = [...head, ...Array<string>(missing).fill('0'), ...(tail ?? [])];
  if (!groups.every((group) => /^[0-9a-f]{1,4}$/i.test(group))) return undefined;
  return groups.map((group) => group.padStart(4, '0')).join('');
}
