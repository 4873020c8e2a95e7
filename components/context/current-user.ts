import { createContext, use } from 'react';
import type { Reply } from '@/lib/client/api';

type Me = Reply<'GET /me'>;

export const MeContext = createContext<Me | undefined>(undefined);

export function useMe(): Me {
  const me = use(MeContext);
  if (!me) throw new Error('useMe needs SignedIn above it.');
  return me;
}
