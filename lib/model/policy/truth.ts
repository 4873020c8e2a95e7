/** Yes, no, or the reason why nobody can tell. */
export type Truth = boolean | { unknown: string };

export function all(truths: Truth[]): Truth {
  return truths.includes(false) ? false : (truths.find((truth) => truth !== true) ?? true);
}

export function any(truths: Truth[]): Truth {
  return truths.includes(true) ? true : (truths.find((truth) => truth !== false) ?? false);
}

export function negateIf(negated: boolean, truth: Truth): Truth {
  return negated && typeof truth === 'boolean' ? !truth : truth;
}
