import type { FormProps } from './form';

/** Takes the place of a mutation when submitting only changes state in the page, and so cannot fail. */
export function localSubmit(action: () => void): FormProps['mutation'] {
  return {
    isPending: false,
    error: null,
    mutate(_, { onSuccess }) {
      action();
      onSuccess?.();
    },
  };
}
