/** Bytes to read by ranges. `ranges` gathers those that were asked for. */
export function readable(bytes: Uint8Array) {
  const ranges: [number, number][] = [];
  const read = async (start: number, end: number) => {
    ranges.push([start, end]);
    return new Uint8Array(bytes.subarray(start, end));
  };
  return { size: bytes.length, ranges, read };
}
