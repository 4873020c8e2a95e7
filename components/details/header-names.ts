/** The headers that an object can carry, by their names in the API. */
export const headerNames = {
  contentType: 'Content-Type',
  cacheControl: 'Cache-Control',
  contentDisposition: 'Content-Disposition',
  contentEncoding: 'Content-Encoding',
  contentLanguage: 'Content-Language',
  expires: 'Expires',
} as const;

export type HeaderField = keyof typeof headerNames;
export const headerFields = Object.keys(headerNames) as HeaderField[];
