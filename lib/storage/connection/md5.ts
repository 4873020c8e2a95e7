import { createHash } from 'node:crypto';

/** In base64, as Content-MD5 takes it. */
export const md5Of = (bytes: string | Uint8Array): string => createHash('md5').update(bytes).digest('base64');

/** The ETag that storage gives a plain object or part with this MD5. */
export const etagOfMd5 = (md5: string): string => Buffer.from(md5, 'base64').toString('hex');
