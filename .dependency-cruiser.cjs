const { forbid } = require('./lint/rules.cjs');

module.exports = {
  forbidden: [
    ...require('./lint/page-imports.cjs'),
    ...require('./lint/server-imports.cjs'),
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
