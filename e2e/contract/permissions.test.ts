import { beforeAll, expect, test } from 'vitest';
import { absent, apiClient, md5, signedIn, whatever } from '../support/api-client';
import { onEachDatabase, onLocalStore, quick } from '../support/contract';
import { newToken, newUser } from '../support/people';
import { sampleRequest } from '../support/sample-request';
import { admin } from '../support/strata';
import { freshName } from '../support/test-bucket';

/** Each rank has the rights of those before it. The three roles are held on `team-a/`, and the neighbour manages `team-ab/`. */
const ranks = [
  'anonymous',
  'outsider',
  'neighbour',
  'viewer',
  'editor',
  'manager',
  'bucket manager',
  'connection manager',
  'admin',
];

/** Who may call what, written down apart from the declarations. A route that is missing here fails the test. */
const leastRank = {
  anonymous:
    'sessionWays sessionSignIn sessionBeginSso sessionSignInSso setupRead setupCreateAdmin passwordLinkRead passwordLinkRedeem relayDownload relayPart visitOpen visitUnlock visitList visitDownload visitView visitReadStatus visitCheckPreview visitFetch visitBeginUpload visitSendPart visitReadUpload visitCompleteUpload visitCancelUpload',
  outsider:
    'meRead connectionList jobList meListSignIns meEndSignIn meChangePassword meBeginTotp meConfirmTotp meDisableTotp meReadRecoveryCodes meRenewRecoveryCodes sessionSignOut tokenList tokenRevoke meListFavourites meAddFavourite meRemoveFavourite ruleRead shareList indexDashboard searchAll searchExport alertList',
  neighbour:
    'bucketList bucketReadTraits bucketRead bucketReadUploadPath indexRead indexFolderSizes watchList',
  viewer:
    'objectList objectRead objectHistory objectDownload objectUnlock objectFindExisting archivePlan archiveDownload objectTimeline objectChanges tokenCreate objectReadChecksums objectReadAcl editLockRead protectionReport protectionExport indexUsage searchBucket',
  editor:
    'objectWrite objectEditDetails objectDelete objectRestore objectUndelete objectPresign uploadBegin uploadSignParts uploadRead uploadComplete uploadCancel uploadBatch jobPlan jobRead jobListItems jobLeaveOut jobStart jobPause jobCancel jobRetry jobPlanUndo jobReport jobManifest jobManifestSummary objectThaw editLockTake editLockRenew editLockRelease shareCreate shareListForObject shareRead shareChange shareRevoke shareReadLog shareListUploads shareCancelUpload objectCheckPublic',
  manager:
    'objectRetention objectLegalHold auditListForObject uploadListIncomplete uploadAbort objectEditAcl editLockList watchAdd watchRemove alertDismiss',
  'bucket manager':
    'bucketDelete bucketAllowUploads settingRead settingChange settingRemove settingHistory settingPreviewLifecycle settingTestPolicy settingCheckPolicy objectExpire indexScan indexSchedule',
  'connection manager':
    'bucketCreate bucketCreateSample indexScanConnection indexReadConnection indexScheduleConnection',
  admin:
    'userList userInvite userRead userChange userRemove userPasswordLink userRemoveTotp userUnlock groupList groupCreate groupChange groupRemove groupAddMember groupRemoveMember grantList grantAdd grantRemove auditList auditExport auditVerify connectionAdd connectionChange connectionRemove connectionTest connectionTestNew providerList localStoreReadKeys bucketReadProbe bucketProbe ruleChange objectClearRetention webhookRead webhookSet webhookRemove webhookTest',
};

/** The same routes, asked for more. */
const variants = [
  { id: 'objectDelete', least: 'manager', optional: ['versionId'] },
  { id: 'objectDelete', least: 'admin', optional: ['versionId', 'bypassGovernance'] },
  { id: 'objectRetention', least: 'admin', optional: ['bypassGovernance'] },
  { id: 'uploadBegin', least: 'manager', optional: ['legalHold'] },
  { id: 'tokenList', least: 'admin', optional: ['all'] },
];

const notForTokens = /^(token|sessionSignOut|me(?!Read))/;
const needsItsOwnSecret =
  /^(sessionSignIn|setupCreateAdmin|relay|meChangePassword|meBeginTotp|meDisableTotp)/;

(quick ? onLocalStore : onEachDatabase)((stage) => {
  const callers = [];
  let bucket, operations;

  beforeAll(async () => {
    const { url } = stage.strata;
    bucket = await stage.makeBucket({ objectLock: true });
    const inBucket = { connection: 'local', bucket: bucket.name };
    const grants = {
      outsider: { role: 'manager', connection: 'local', bucket: 'another-bucket' },
      neighbour: { role: 'manager', ...inBucket, prefix: 'team-ab/' },
      viewer: { role: 'viewer', ...inBucket, prefix: 'team-a/' },
      editor: { role: 'editor', ...inBucket, prefix: 'team-a/' },
      manager: { role: 'manager', ...inBucket, prefix: 'team-a/' },
      'bucket manager': { role: 'manager', ...inBucket },
      'connection manager': { role: 'manager', connection: 'local' },
    };
    callers.push({ rank: 'anonymous', api: apiClient(url, {}) });
    for (const [rank, grant] of Object.entries(grants)) {
      callers.push({ rank, ...(await newUser(url, rank === 'outsider' ? [] : [grant])) });
      if (rank !== 'outsider') callers.push({ rank, ...(await newToken(url, [grant])) });
    }
    callers.push({ rank: 'admin', api: await signedIn(url, admin) });
    const document = (await stage.api.get('/openapi.json')).body;
    operations = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({ path, method, document, ...operation })),
    );
  });

  async function everything() {
    // A job that an earlier case has rightly started would otherwise end between two looks.
    const busy = stage.db.selectFrom('jobs').select('id').where('state', 'in', ['planning', 'running']);
    await expect.poll(() => busy.execute(), { timeout: 30_000 }).toEqual([]);
    const { Versions = [], DeleteMarkers = [] } = await stage.s3.listObjectVersions({ Bucket: bucket.name });
    const tables = [
      'user',
      'grants',
      'user_groups',
      'memberships',
      'password_links',
      'uploads',
      'upload_parts',
      'connections',
      'bucket_probes',
      'edit_locks',
      'favourites',
      'shares',
      'installation',
      'watches',
      'scan_schedules',
    ];
    const rows = await Promise.all(tables.map((table) => stage.db.selectFrom(table).selectAll().execute()));
    const jobs = await stage.db
      .selectFrom('jobs')
      .select(['id', 'started_at', 'finished_at'])
      .orderBy('id')
      .execute();
    const tokens = await stage.db.selectFrom('tokens').select('id').orderBy('id').execute();
    return [
      Versions,
      DeleteMarkers,
      (await stage.s3.listBuckets()).Buckets,
      await bucket.openUploads(),
      rows,
      tokens,
      jobs,
    ];
  }

  /** Real things for a request to name, so that only the permission stands between it and success. */
  async function valuesFor({ path }, owner) {
    const key = `team-a/${freshName()}`;
    const versionId = await bucket.put(key, 'confidential');
    await bucket.put(key, 'confidential too');
    const made = async (api, route, json, headers = {}) => (await api.post(route, { json, headers })).body.id;
    const userId = await made(stage.api, '/users', {
      email: `${freshName()}@example.test`,
      name: 'Bystander',
    });
    const grant = { role: 'viewer', connection: 'local', bucket: bucket.name, prefix: 'team-a/' };
    const expiresAt = new Date(Date.now() + 3600_000).toISOString();
    const ids = {
      uploads: () => made(owner.api, `${bucket.path}/uploads`, { key: `${key}.new`, size: 1 }, absent),
      archives: () => made(owner.api, `${bucket.path}/archives`, { prefix: 'team-a/' }),
      jobs: () =>
        made(owner.api, '/jobs', {
          kind: 'delete',
          connection: 'local',
          bucket: bucket.name,
          keys: [`${key}.absent`],
        }),
      'edit-locks': () => made(owner.api, `${bucket.path}/editors`, { key }),
      shares: () => made(owner.api, '/shares', { connection: 'local', bucket: bucket.name, key, expiresAt }),
      watches: () => made(stage.api, `${bucket.path}/watches`, { prefix: `${key}/` }),
      alerts: async () => {
        const alert = {
          id: freshName(),
          connection: 'local',
          bucket: bucket.name,
          prefix: 'team-a/',
          burst: '{}',
          raised_at: expiresAt,
        };
        await stage.db.insertInto('alerts').values(alert).execute();
        return alert.id;
      },
      users: () => userId,
      groups: () => made(stage.api, '/groups', { name: freshName() }),
      grants: () => made(stage.api, '/grants', { userId, ...grant }),
      tokens: () => made(stage.api, '/tokens', { name: 'bystander', grants: [grant] }),
    };
    return {
      ...grant,
      id: (await ids[path.split('/')[1]]?.()) ?? 'unknown',
      key,
      keys: [key],
      versionId,
      userId,
      uploadId: 'unknown',
      grants: [grant],
      name: freshName(),
      email: `${freshName()}@example.test`,
      md5: md5('x'),
      Owner: path.endsWith('/acl') && (await stage.s3.getObjectAcl(bucket.at(key))).Owner,
      Grants: [],
      until: new Date(Date.now() + 3600_000).toISOString(),
      action: 's3:GetObject',
      date: new Date(Date.now() + 3600_000).toISOString(),
      from: new Date(0).toISOString(),
      at: new Date().toISOString(),
      ...(path === '/shares' && { expiresAt }),
      ...(path.endsWith('/folder-sizes') && { folders: ['team-a/'] }),
      ...(path.endsWith('/bucket-traits') && { buckets: [bucket.name] }),
      ...(path === '/webhook' && { url: `${stage.strata.url}/api/health` }),
      bypassGovernance: true,
      all: true,
    };
  }

  test('every route has a rule here', () => {
    expect(operations.map(({ operationId }) => operationId).sort()).toEqual(
      Object.values(leastRank).join(' ').split(' ').sort(),
    );
  });

  const cases = [
    ...Object.entries(leastRank).flatMap(([least, ids]) =>
      ids.split(' ').map((id) => ({ id, least, optional: [] })),
    ),
    ...variants,
  ];

  test.each(cases)('$id with $optional is for $least and up', async ({ id, least, optional }) => {
    const operation = operations.find(({ operationId }) => operationId === id);
    const allowed = (caller) =>
      ranks.indexOf(caller.rank) >= ranks.indexOf(least) && !(caller.token && notForTokens.test(id));
    const weakest = callers.find(allowed);
    const request = sampleRequest(operation, await valuesFor(operation, weakest), [
      'prefix',
      ...(id === 'grantAdd' ? ['userId', 'bucket'] : []),
      ...optional,
    ]);
    const call = ({ api }) => api[operation.method](request.path, { ...request, headers: whatever });

    const before = await everything();
    // An upload, a ZIP, a job or a share is its maker's alone, whatever role another caller has.
    const refused = callers.filter(
      (caller) =>
        !allowed(caller) ||
        (/^\/(uploads|archives|jobs|shares)\//.test(operation.path) &&
          ![weakest, callers.at(-1)].includes(caller)),
    );
    for (const caller of refused) {
      const { status, bytes } = await call(caller);
      expect(status, `${caller.rank}${caller.token ? ' token' : ''}`).toBe(
        caller.rank === 'anonymous' ? 401 : 403,
      );
      expect(bytes.toString()).not.toMatch(/confidential|example\.test/);
    }
    expect(await everything()).toEqual(before);

    const { status, body } = await call(
      id === 'sessionSignOut' ? { api: await signedIn(stage.strata.url, weakest) } : weakest,
    );
    if (needsItsOwnSecret.test(id) && id !== 'sessionSignInSso') expect([401, 403]).toContain(status);
    else expect([401, 403, 500], body?.detail).not.toContain(status);
  });
});
