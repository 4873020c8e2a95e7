import { moment, to } from './jobs';

export const filesOf = (count, text, prefix = 'd/') =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${prefix}${n}`, `${text} ${n}`]));

/** Each kind sets a scene on `old`, and says what must be there afterwards: the objects, and how many versions and markers. */
export function jobScenes(size: number) {
  const old = filesOf(size, 'old');
  const kinds = {
    restore: async (bucket) => {
      const at = await moment();
      await bucket.fill(filesOf(size + 2, 'bad'));
      return { request: { at }, contents: old, entries: 3 * size + 4 };
    },
    undelete: async (bucket) => {
      await Promise.all(Object.keys(old).map((key) => bucket.remove(key)));
      return { contents: old, entries: size };
    },
    delete: () => ({ contents: {}, entries: 2 * size }),
    purge: () => ({ request: { what: 'all' }, contents: {}, entries: 0 }),
    copy: (bucket) => ({
      request: { to: to(bucket, { prefix: 'e/' }) },
      contents: { ...old, ...filesOf(size, 'old', 'e/') },
      entries: 2 * size,
    }),
    move: (bucket) => ({
      request: { to: to(bucket, { prefix: 'e/' }) },
      contents: filesOf(size, 'old', 'e/'),
      entries: 3 * size,
    }),
    metadata: () => ({ request: { metadata: { run: '2' } }, contents: old, entries: 2 * size }),
  };
  return { old, kinds };
}
