// The import rules for the browser's code: app/, components/ and lib/client/.
import { forbid, inOrder } from './rules.mjs';

/**
 * The folders of components/, each with the files that it exports. A feature may import only the features that are
 * listed after it, and only their exported files, so there can be no cycle between features.
 *
 * The exports are listed here and not in index files, because an index file would pull a whole feature into the
 * script of every page that uses one part of it.
 */
const features = {
  frame: ['error-page', 'frame', 'not-found', 'providers'],

  // Pages about the whole console.
  dashboard: ['dashboard-page', 'queries'],
  'bucket-list': ['bucket-rows', 'bucket-table', 'create-bucket-dialog', 'use-sample-bucket'],
  search: ['search-page'],
  'share-visitor': ['visitor-page'],
  'admin-settings': ['admin-settings-page'],
  connections: ['connections-page', 'probe-page'],
  account: ['account-page'],
  team: ['team-page'],
  tokens: ['tokens-tab'],
  grants: ['grant-fields', 'grant-item', 'labels', 'queries', 'use-access-change'],
  'sign-in': [
    'password-fields',
    'queries',
    'require-sign-in',
    'set-password-page',
    'setup-page',
    'sign-in-page',
    'sso-complete-page',
  ],

  // Pages about one bucket.
  'bucket-settings': ['bucket-settings-page'],
  'incomplete-uploads': ['incomplete-uploads-page'],
  usage: ['connection-scans', 'finding-item', 'first-scan-offer', 'labels', 'queries', 'usage-page'],
  folder: ['folder-page', 'queries', 'resolve-path'],

  // Parts of the folder page.
  rewind: ['changes-table', 'rewind-bar'],
  selection: ['action-items', 'selection-actions', 'selection-bar', 'use-selection', 'use-selection-action'],
  jobs: [
    'attributes-dialog',
    'delete-dialogs',
    'job-list-page',
    'job-page',
    'labels',
    'lock-dialogs',
    'queries',
    'restore-to-time-dialog',
    'run-in-place',
    'transfer-dialogs',
    'use-plan',
    'use-running-jobs',
  ],
  uploads: ['drop-anywhere', 'upload-controls', 'upload-tray', 'uploads-provider', 'with-reading-progress'],
  'object-panel': ['object-panel'],

  // The tabs and actions of one object.
  editor: ['being-edited', 'edit-locks-dialog', 'editor-tab', 'new-file-dialog'],
  versions: [
    'comparison',
    'delete-version-dialog',
    'history-tab',
    'object-changes',
    'queries',
    'restore-version',
    'undelete-button',
  ],
  details: ['attribute-pairs', 'details-tab', 'header-names'],
  acl: ['acl-fields', 'acl-section'],
  shares: ['labels', 'live-shares', 'queries', 'share-dialog', 'share-list-page'],
  audit: ['activity-tab', 'audit-page', 'bucket-activity-page', 'describe-entry', 'labels', 'outcome-badge'],
  protection: [
    'protection-badges',
    'protection-report',
    'protection-tab',
    'reason-field',
    'use-retention-draft',
  ],
  preview: ['encoding-select', 'media-view', 'preview', 'preview-tab', 'use-content-query'],
  downloads: ['download-button', 'start-download', 'zip-dialog'],
};

/** Every feature may import every file of these two. */
const shared = ['context', 'ui'];

const folders = [...Object.keys(features), ...shared];
const anyOf = (names) => `(?:${names.join('|')})`;
const browserCode = '^(app|components|lib/client)/';

/** The subfolders keep their order, and the files directly in `parent` import none of them. */
const layered = (name, parent, subfolders) => [
  ...inOrder(parent, subfolders),
  forbid(
    `${name}-imports-none-of-its-subfolders`,
    { path: `^${parent}[^/]+$` },
    { path: `^${parent}[^/]+/` },
  ),
];

export const pageRules = [
  ...inOrder(
    'components/',
    folders.map((folder) => `${folder}/`),
  ),
  ...Object.entries(features).map(([folder, exported]) =>
    forbid(
      `not-exported-by-${folder}`,
      { path: browserCode, pathNot: `^components/${folder}/` },
      { path: `^components/${folder}/`, pathNot: `^components/${folder}/${anyOf(exported)}\\.tsx?$` },
    ),
  ),
  forbid(
    'feature-is-not-listed-in-page-imports',
    { path: browserCode },
    { path: '^components/', pathNot: `^components/${anyOf(folders)}/` },
  ),
  ...layered('ui', 'components/ui/', ['overlay/', 'form/', 'table/', 'code/', 'layout/']),
  ...layered('client', 'lib/client/', ['upload/', 'preview/', 'text/']),
  forbid('ui-knows-nothing-of-s3', { path: '^components/ui/' }, { path: '^lib/' }),
  forbid('components-import-no-pages', { path: '^components/' }, { path: '^app/' }),
  forbid(
    'screens-import-no-server-code',
    { path: '^(app|components)/' },
    { path: '^lib/', pathNot: '^lib/(client|model)/' },
  ),
  forbid(
    'client-imports-no-screens-or-server-code',
    { path: '^lib/client/' },
    { path: '^(app|components|lib)/', pathNot: '^lib/(client/|model/|api/endpoints)' },
  ),
  forbid(
    'client-takes-only-types-from-the-api',
    { path: '^lib/client/' },
    { path: '^lib/api/', dependencyTypesNot: ['type-only'] },
  ),
];
