/** The checksum algorithms that Strata can compute when it writes an object again. */
export const checksumAlgorithms = ['CRC32', 'CRC32C', 'CRC64NVME', 'SHA1', 'SHA256'] as const;
export type ChecksumAlgorithm = (typeof checksumAlgorithms)[number];

/** The algorithm of an object's stored checksums, which are given by algorithm. */
export function algorithmAmong(checksums: Record<string, string> = {}): ChecksumAlgorithm | undefined {
  return checksumAlgorithms.find((algorithm) => algorithm in checksums);
}
