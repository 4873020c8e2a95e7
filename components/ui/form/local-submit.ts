import type { FormProps } from './form';

/** Stands in for a mutation where submitting only does something in the page, and so cannot fail. */
export function atOnce(action: () => void): FormProps['mutation'] {
  return {
    isPending: false,
    error: null,
    mutate(_, { onSuccess }) {
      action();
      onSuccess?.();
    },
  };
}
