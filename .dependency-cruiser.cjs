// The import directions of docs/architecture.md. Each folder may import itself and what is listed beside it.
const directions = {
  'app/': ['components/', 'lib/client/', 'lib/model/'],
  'components/ui/': [],
  'components/': ['lib/client/', 'lib/model/'],
  'lib/model/': [],
  'lib/client/': ['lib/model/', 'lib/api/endpoints'],
  'lib/indexing/': ['lib/storage/', 'lib/team/', 'lib/db/', 'lib/model/'],
  'lib/jobs/': ['lib/indexing/', 'lib/storage/', 'lib/team/', 'lib/db/', 'lib/model/'],
  'lib/api/': ['lib/jobs/', 'lib/indexing/', 'lib/storage/', 'lib/team/', 'lib/db/', 'lib/model/'],
  'lib/team/': ['lib/db/', 'lib/model/'],
  'lib/storage/': ['lib/db/', 'lib/model/'],
  'lib/db/': [],
  'lib/local-store/': ['lib/model/'],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...Object.entries(directions).map(([folder, allowed]) =>
      forbid(
        `imports-of-${folder.replaceAll('/', '-')}`,
        { path: `^${folder}` },
        {
          path: '^(app|components|lib|e2e|scripts)/',
          pathNot: [folder, ...allowed].map((path) => `^${path}`),
        },
      ),
    ),
    forbid(
      'only-storage-uses-the-sdk',
      { pathNot: '^lib/storage/' },
      { path: 'node_modules/@(aws-sdk|smithy)/' },
    ),
    forbid(
      'the-page-takes-only-types-from-the-api',
      { path: '^lib/client/' },
      { path: '^lib/api/', dependencyTypesNot: ['type-only'] },
    ),
    forbid('the-model-does-no-io', { path: '^lib/model/' }, { dependencyTypes: ['core'] }),
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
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
