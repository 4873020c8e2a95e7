import type { ObjectHeaders } from '../schemas/object';

/** Types that a browser shows without running anything. Everything else leaves the console as an attachment. */
const inlineTypes =
  /^(image\/(png|jpeg|gif|webp|avif|bmp)|audio\/(mpeg|mp4|ogg|wav|x-wav|webm|flac|aac)|video\/(mp4|webm|ogg|quicktime)|text\/plain)(\s*;\s*charset=[\w"-]+)?$/i;

export function isSafeInline(contentType: string): boolean {
  return inlineTypes.test(contentType);
}

/** Without its parameters. */
export function mediaType({ contentType = '' }: ObjectHeaders): string {
  return contentType.replace(/;.*/s, '').trim().toLowerCase();
}

/**
 * The encoding that a reader has to undo, if any. Some servers keep `aws-chunked`, which only described the upload
 * request.
 */
export function contentCoding({ contentEncoding = '' }: ObjectHeaders): string | undefined {
  const codings = contentEncoding.toLowerCase().split(/\s*,\s*/);
  const real = codings
    .map((coding) => coding.trim())
    .filter((coding) => !/^(identity|aws-chunked|)$/.test(coding));
  return real.join(', ').replace('x-gzip', 'gzip') || undefined;
}
