/** In base64, as Content-MD5 wants it. The blob is read piece by piece, and the hasher loads on first use. */
export async function md5Of(blob: Blob): Promise<string> {
  const { createMD5 } = await import('./md5-hasher');
  const hasher = await createMD5();
  const reader = blob.stream().getReader();
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read())
      hasher.update(piece.value);
  } catch {
    throw new Error('The file cannot be read. It may have been moved or changed since you chose it.');
  }
  return btoa(String.fromCharCode(...hasher.digest('binary')));
}
