import { requireUndoHeader } from '@/lib/model/objects/require-undo';
import { Problem } from '@/lib/model/problem';
import type { Declaration } from './route';

/** A change that cannot honour the header refuses it, so that no caller relies on a check that was never made. */
export function readRequireUndo({ method, canRequireUndo }: Declaration, { headers }: Request): boolean {
  const value = headers.get(requireUndoHeader);
  if (value === null || value === 'false' || method === 'get') return false;
  if (value !== 'true') throw new Problem('invalid', 'Strata-Require-Undo must be true or false.');
  if (!canRequireUndo) throw new Problem('invalid', 'This route does not take Strata-Require-Undo.');
  return true;
}
