/** A number such as 0 or 3600 is not a date, although JavaScript would read it as a year. */
const isNumber = (text: string): boolean => /^\s*-?\d+\s*$/.test(text);

export function whyBadExpires(typed: string | null | undefined): string | undefined {
  return typeof typed === 'string' && !isNumber(typed) && Number.isNaN(Date.parse(typed))
    ? 'Enter a date, such as 2030-01-31, or 0 for content that has already expired.'
    : undefined;
}

/** Writes a typed date in the form that HTTP defines. A stored value is never passed through this. */
export function withHttpExpires<Headers extends { expires?: string | null }>(headers: Headers): Headers {
  const { expires } = headers;
  if (typeof expires !== 'string' || isNumber(expires) || whyBadExpires(expires)) return headers;
  return { ...headers, expires: new Date(expires).toUTCString() };
}
