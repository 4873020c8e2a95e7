// The import directions of the server, as docs/architecture.md describes them.
import { forbid, inOrder } from './rules.mjs';

export const serverRules = [
  ...inOrder('lib/', [
    'cli/',
    'server/',
    'api/',
    'housekeeping/',
    'jobs/',
    'indexing/',
    'alerts/',
    'sharing/',
    'browsing/',
    'storage/',
    'auth/',
    'audit/',
    'db/',
  ]),
  ...inOrder('lib/api/', ['routes/', 'frame/']),
  ...inOrder('lib/jobs/', ['control/', 'run/', 'plan/', 'records/']),
  ...inOrder('lib/storage/', ['bucket/', 'transfer/', 'write/', 'object/', 'read/', 'connection/']),

  forbid('the-model-stands-alone', { path: '^lib/model/' }, { path: '^lib/', pathNot: '^lib/model/' }),
  forbid('the-model-does-no-io', { path: '^lib/model/' }, { dependencyTypes: ['core'] }),
  forbid(
    'the-local-store-imports-only-the-model',
    { path: '^lib/local-store/' },
    { path: '^lib/', pathNot: '^lib/(local-store|model)/' },
  ),
  forbid(
    'only-the-command-imports-the-local-store',
    { pathNot: '^lib/(cli|local-store)/' },
    { path: '^lib/local-store/' },
  ),
  forbid(
    'the-server-imports-nothing-of-the-page',
    { path: '^lib/', pathNot: '^lib/client/' },
    { path: '^(app|components|lib/client)/' },
  ),
  forbid('storage-knows-no-callers', { path: '^lib/storage/' }, { path: '^lib/(auth/|audit/|services)' }),
  forbid('the-database-needs-no-services', { path: '^lib/db/' }, { path: '^lib/services' }),
  forbid('services-are-only-types', { path: '^lib/services' }, { dependencyTypesNot: ['type-only'] }),
  forbid(
    'only-storage-uses-the-sdk',
    { pathNot: '^lib/storage/' },
    { path: 'node_modules/@(aws-sdk|smithy)/' },
  ),
];
