import mime from 'mime';

/** The type of a new object: the one that was given, or else a guess from its name. */
export function contentTypeFor(key: string, given: string | null | undefined): string {
  // curl sends the form content type by default with --data-binary.
  if (given && given !== 'application/x-www-form-urlencoded') return given;
  return mime.getType(key) ?? 'application/octet-stream';
}
