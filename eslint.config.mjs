import next from 'eslint-config-next/core-web-vitals';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

const tests = ['e2e/**', '**/*.test.ts', '**/test-support/**'];

export default defineConfig([
  globalIgnores(['.dev/', '.next/', 'dist/', 'strata-data/', 'test-results/', 'next-env.d.ts']),
  next,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      'no-restricted-properties': [
        'error',
        { property: 'waitForTimeout', message: 'Wait for a condition, never for time.' },
      ],
    },
  },
  {
    files: ['{app,components,lib}/**/*.{ts,tsx}'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  {
    // Next adds no polyfill for these, and the oldest browsers in docs/deployment.md lack them.
    files: ['{app,components,lib/client,lib/model}/**/*.{ts,tsx}'],
    ignores: tests,
    rules: {
      'no-restricted-syntax': [
        'error',
        ...[
          'AbortSignal.any',
          'Promise.withResolvers',
          'Object.groupBy',
          'Map.groupBy',
          'URL.parse',
          'Array.fromAsync',
        ].map((name) => ({
          selector: `MemberExpression[object.name="${name.split('.')[0]}"][property.name="${name.split('.')[1]}"]`,
          message: `Some supported browsers have no ${name}.`,
        })),
      ],
    },
  },
  {
    // A `Bucket` carries the SDK's clients. Code outside the storage layer only passes it on.
    files: ['lib/**/*.ts'],
    ignores: [...tests, 'lib/storage/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['client', 'committer', 'signer'].map((property) => ({
          property,
          message: 'Only lib/storage uses the S3 SDK. Call a function of that layer.',
        })),
      ],
    },
  },
]);
