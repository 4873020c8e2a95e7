/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { allPagesQuery } from '@/components/grants/queries';
import { api } from '@/lib/client/api';

export const tokensQuery = (whose: 'mine' | 'all') =>
  allPagesQuery(`tokens:${whose}`, (cursor, signal) =>
    api('GET /tokens', { query: { cursor, all: whose === 'all' ? 'true' : undefined }, signal }),
  );
