import { pageRules } from './lint/page-imports.mjs';
import { forbid } from './lint/rules.mjs';
import { serverRules } from './lint/server-imports.mjs';

const configuration = {
  forbidden: [
    ...pageRules,
    ...serverRules,
    forbid('the-product-imports-no-tooling', {}, { path: '^(e2e|scripts|lint)/' }),
    forbid('no-cycles', {}, { circular: true }),
  ],
  options: {
    exclude: '\\.test\\.tsx?$|/test-support/',
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};

export default configuration;
