/** Whether storage did not say what a setting is, so that nothing may be assumed about it. */
export const isUnreadable = (state: string | undefined): boolean => state === 'denied' || state === 'unknown';

/** What a page says about a read that failed in an unknown way. */
export const unknownText = (code: string | undefined): string =>
  code ? `Unknown. Storage answered with ${code}.` : 'Unknown. Storage gave no usable answer.';
