/** The refusals that a one-time code resolves, each with the header that carries the code. */
export const codeHeaders = {
  'fresh-code-required': 'strata-code',
  'device-code-required': 'strata-mfa',
} as const;
