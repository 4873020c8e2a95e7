import { Problem } from './problem';

/** The state that a write expects to replace. */
export type Condition =
  { expect: 'absent' } | { expect: 'anything' } | { expect: 'revision'; revision: string };

export function conditionHeaders(condition: Condition): Record<string, string> {
  if (condition.expect === 'absent') return { 'if-none-match': '*' };
  return { 'if-match': condition.expect === 'anything' ? '*' : `"${condition.revision}"` };
}

export function parseCondition(
  ifMatch: string | undefined,
  ifNoneMatch: string | undefined,
): Condition | undefined {
  if (ifMatch !== undefined && ifNoneMatch !== undefined) {
    throw new Problem('invalid', 'Send If-Match or If-None-Match, not both.');
  }
  if (ifNoneMatch === '*') return { expect: 'absent' };
  if (ifNoneMatch !== undefined) throw new Problem('invalid', 'On a write, If-None-Match can only be *.');
  if (ifMatch === undefined) return undefined;
  if (ifMatch === '*') return { expect: 'anything' };
  const revision = /^(?:W\/)?("?)([^",\s]+)\1$/.exec(ifMatch)?.[2];
  if (!revision) throw new Problem('invalid', 'If-Match takes one revision in double quotes, or *.');
  return { expect: 'revision', revision };
}

export function requireCondition(condition: Condition | undefined): Condition {
  if (condition) return condition;
  throw new Problem(
    'condition-required',
    'Say what this change replaces: If-Match: "<revision>" for what you read, If-None-Match: * for a new object, or If-Match: * for whatever is there.',
  );
}

/** `current` is the object's revision, or undefined where there is no object. */
export function whyStale(condition: Condition, current: string | undefined): string | undefined {
  if (condition.expect === 'anything') return undefined;
  if (condition.expect === 'absent') {
    return current === undefined
      ? undefined
      : 'An object with this name already exists. Nothing was changed.';
  }
  if (current === undefined) return 'The object was deleted after you read it. Nothing was changed.';
  if (current !== condition.revision) return 'The object changed after you read it. Nothing was overwritten.';
  return undefined;
}
