/** Types that a browser shows without running anything. Everything else leaves the console as an attachment. */
const inlineTypes =
  /^(image\/(png|jpeg|gif|webp|avif|bmp)|audio\/(mpeg|mp4|ogg|wav|x-wav|webm|flac|aac)|video\/(mp4|webm|ogg|quicktime)|text\/plain)(\s*;\s*charset=[\w"-]+)?$/i;

export function isSafeInline(contentType: string): boolean {
  return inlineTypes.test(contentType);
}
