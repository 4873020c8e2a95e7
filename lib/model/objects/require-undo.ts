/** With this header a change is made only if the bucket's history will keep what it replaces. */
export const requireUndoHeader = 'strata-require-undo';

export const requireUndoHeaders = (required: boolean | undefined): Record<string, string> =>
  required ? { [requireUndoHeader]: 'true' } : {};
