import type { z } from 'zod';
import type { Condition } from '@/lib/model/condition';
import type { Declaration, Params, ReplyOf, Route } from './frame/route';
import { accountRoutes } from './routes/account';
import { adminSettingRoutes } from './routes/admin-settings';
import { auditRoutes } from './routes/audit';
import { bucketRoutes } from './routes/buckets';
import { connectionScanRoutes } from './routes/connection-scans';
import { connectionRoutes } from './routes/connections';
import { contentRoutes } from './routes/content';
import { corsRoutes } from './routes/cors';
import { editLockRoutes } from './routes/edit-locks';
import { favouriteRoutes } from './routes/favourites';
import { grantRoutes } from './routes/grants';
import { groupRoutes } from './routes/groups';
import { incompleteUploadRoutes } from './routes/incomplete-uploads';
import { jobRoutes } from './routes/jobs';
import { localStoreRoutes } from './routes/local-store';
import { objectDetailRoutes } from './routes/object-details';
import { objectRoutes } from './routes/objects';
import { presignRoutes } from './routes/presign';
import { probeRoutes } from './routes/probe';
import { protectionRoutes } from './routes/protection';
import { relayRoutes } from './routes/relay';
import { rewindRoutes } from './routes/rewind';
import { searchRoutes } from './routes/search';
import { settingRoutes } from './routes/settings';
import { downloadShared, previewShared } from './routes/sharing/begin-download';
import { shareRoutes } from './routes/sharing/manage-shares';
import { openShareRoutes } from './routes/sharing/open-share';
import { uploadRequestRoutes } from './routes/sharing/receive-files';
import { sendSharedFile } from './routes/sharing/send-file';
import { shareActivityRoutes } from './routes/sharing/share-activity';
import { shareStatusRoutes } from './routes/sharing/share-status';
import { signInRoutes } from './routes/sign-in';
import { smallFileRoutes } from './routes/small-files';
import { tokenRoutes } from './routes/tokens';
import { uploadRoutes } from './routes/uploads';
import { usageRoutes } from './routes/usage';
import { userRoutes } from './routes/users';
import { watchRoutes } from './routes/watches';
import { zipRoutes } from './routes/zips';

export const routes = [
  ...signInRoutes,
  ...accountRoutes,
  ...tokenRoutes,
  ...userRoutes,
  ...groupRoutes,
  ...grantRoutes,
  ...connectionRoutes,
  ...localStoreRoutes,
  ...bucketRoutes,
  ...probeRoutes,
  ...objectRoutes,
  ...objectDetailRoutes,
  ...contentRoutes,
  ...protectionRoutes,
  ...presignRoutes,
  ...uploadRoutes,
  ...smallFileRoutes,
  ...incompleteUploadRoutes,
  ...corsRoutes,
  ...zipRoutes,
  ...rewindRoutes,
  ...jobRoutes,
  ...editLockRoutes,
  ...favouriteRoutes,
  ...settingRoutes,
  ...adminSettingRoutes,
  ...shareRoutes,
  ...shareActivityRoutes,
  ...openShareRoutes,
  ...shareStatusRoutes,
  downloadShared,
  previewShared,
  sendSharedFile,
  ...uploadRequestRoutes,
  ...usageRoutes,
  ...connectionScanRoutes,
  ...searchRoutes,
  ...watchRoutes,
  ...relayRoutes,
  ...auditRoutes,
] satisfies Route[];

type InputOf<D extends Declaration> = (keyof Params<D> extends never ? unknown : { params: Params<D> }) &
  (D extends { query: z.ZodType } ? { query?: z.input<D['query']> } : unknown) &
  (D extends { body: infer Body } ? { body: Body extends z.ZodType ? z.input<Body> : Blob } : unknown) &
  (D extends { condition: infer Need }
    ? Need extends 'required'
      ? { condition: Condition }
      : { condition?: Condition }
    : unknown);

/** Every route by method and path, with its request and reply types. The browser's API client is typed by this. */
export type Endpoints = {
  [D in (typeof routes)[number]['declaration'] as `${Uppercase<D['method']>} ${D['path']}`]: {
    input: InputOf<D>;
    reply: ReplyOf<D>;
  };
};
