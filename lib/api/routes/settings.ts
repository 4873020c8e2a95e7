import { z } from 'zod';
import { Problem, refuseIf } from '@/lib/model/problem';
import { keySchema, pageOf, pageQuery, timeSchema } from '@/lib/model/schemas/common';
import { objectDetailsSchema } from '@/lib/model/schemas/object';
import {
  bucketSettingSchema,
  lifecyclePreviewSchema,
  policyAnswerSchema,
  policyQuestionSchema,
  settingChangeSchema,
  settingValueSchema,
} from '@/lib/model/schemas/setting';
import { whyBadSetting } from '@/lib/model/settings/checks';
import { canDestroy, defaultRetentionEnd } from '@/lib/model/settings/data-risks';
import { type SettingName, settingNames } from '@/lib/model/settings/names';
import { shaped } from '@/lib/model/settings/shapes';
import { expireOn } from '@/lib/storage/bucket/object-expiry';
import { changeSetting } from '@/lib/storage/bucket/settings/change-setting';
import { readCurrentSetting } from '@/lib/storage/bucket/settings/current-setting';
import { previewRule } from '@/lib/storage/bucket/settings/lifecycle-preview';
import { policyWarnings, testPolicy } from '@/lib/storage/bucket/settings/policy-answers';
import { settingHistory } from '@/lib/storage/bucket/settings/setting-history';
import { readDetails } from '@/lib/storage/object/object-details';
import { requireOn } from '../frame/authorise';
import { bucketPath, route } from '../frame/route';
import { requireFreshCode, requireRetentionWithinLimit, withDeviceCode } from '../frame/safeguards';

const path = `${bucketPath}/settings/{name}` as const;

function settingNamed({ name }: { name: string }): SettingName {
  const known = settingNames.find((candidate) => candidate === name);
  if (!known)
    throw new Problem('not-found', `There is no such setting. There are: ${settingNames.join(', ')}.`);
  return known;
}

const asking = { method: 'post', needs: 'bucket:read-settings', records: 'refusals' } as const;

export const settingRoutes = [
  route(
    {
      method: 'get',
      path,
      summary: `One of a bucket’s settings: ${settingNames.join(', ')}`,
      needs: 'bucket:read-settings',
      on: 'bucket',
      action: 'setting.read',
      reply: bucketSettingSchema,
    },
    async ({ bucket, params }) => (await readCurrentSetting(bucket, settingNamed(params))).setting,
  ),
  route(
    {
      method: 'put',
      path,
      summary: 'Replace a setting, and give it as storage has it afterwards',
      needs: 'bucket:manage',
      on: 'bucket',
      action: 'setting.change',
      body: settingValueSchema,
      condition: 'required',
      reply: bucketSettingSchema,
    },
    async (call) => {
      const { params, body, condition, caller, audit, warn } = call;
      const name = settingNamed(params);
      audit.add({ detail: `${name}: ${JSON.stringify(body)}` });
      refuseIf('invalid', whyBadSetting(name, body));
      const bucket =
        name === 'versioning'
          ? await withDeviceCode(call.bucket, call.request, body.MFADelete === 'Enabled')
          : call.bucket;
      if (name === 'object-lock')
        await requireRetentionWithinLimit(call, defaultRetentionEnd(shaped(name, body), new Date()));
      if (canDestroy(name, body)) await requireFreshCode(call);
      const { warning, ...setting } = await changeSetting(bucket, {
        name,
        actor: caller.actor,
        condition,
        wanted: () => body,
      });
      warn(warning);
      return setting;
    },
  ),
  route(
    {
      method: 'delete',
      path,
      summary: 'Remove a setting',
      needs: 'bucket:manage',
      on: 'bucket',
      action: 'setting.remove',
      condition: 'required',
    },
    async ({ bucket, params, condition, caller, audit, warn }) => {
      const name = settingNamed(params);
      audit.add({ detail: name });
      warn(
        (await changeSetting(bucket, { name, actor: caller.actor, condition, wanted: () => null })).warning,
      );
    },
  ),
  route(
    {
      method: 'get',
      path: `${path}/history`,
      summary: 'The changes that were made to a setting through Strata, newest first',
      needs: 'bucket:read-settings',
      on: 'bucket',
      action: 'setting.history',
      query: z.object(pageQuery),
      reply: pageOf(settingChangeSchema),
    },
    ({ bucket, params, query }) => settingHistory(bucket, settingNamed(params), query),
  ),
  route(
    {
      ...asking,
      path: `${bucketPath}/lifecycle-preview`,
      summary: 'Count what one lifecycle rule would remove or move of what exists',
      on: 'bucket',
      action: 'setting.preview-lifecycle',
      body: z.object({ rule: settingValueSchema, cursor: pageQuery.cursor }),
      reply: lifecyclePreviewSchema,
    },
    ({ bucket, body: { rule, cursor } }) => {
      const value = { Rules: [rule] };
      refuseIf('invalid', whyBadSetting('lifecycle', value));
      return previewRule(bucket, shaped('lifecycle', value).Rules[0] ?? { Status: 'Disabled' }, cursor);
    },
  ),
  route(
    {
      ...asking,
      path: `${bucketPath}/policy-test`,
      summary: 'Whether a policy lets a principal do something, with the statement that decides',
      on: 'body.key',
      action: 'setting.test-policy',
      body: policyQuestionSchema,
      reply: policyAnswerSchema,
    },
    ({ bucket, body }) => {
      refuseIf('invalid', whyBadSetting('policy', body.policy));
      return testPolicy(bucket, body);
    },
  ),
  route(
    {
      ...asking,
      path: `${bucketPath}/policy-check`,
      summary: 'Whether a policy would make data public, or lock Strata’s own keys out',
      on: 'bucket',
      action: 'setting.check-policy',
      body: z.object({ policy: settingValueSchema }),
      reply: z.object({ warnings: z.array(z.string()) }),
    },
    ({ bucket, body: { policy } }) => {
      refuseIf('invalid', whyBadSetting('policy', policy));
      return { warnings: policyWarnings(bucket, policy) };
    },
  ),
  route(
    {
      method: 'put',
      path: `${bucketPath}/expiry`,
      summary:
        'Have lifecycle delete the current object on a date, by a tag and a rule. Removing the tag takes it back',
      needs: 'object:delete',
      on: 'query.key',
      action: 'object.expire',
      query: z.object({ key: keySchema }),
      body: z.object({ date: timeSchema }),
      condition: 'required',
      reply: objectDetailsSchema,
    },
    async (call) => {
      const { bucket, params, query, body, condition, caller, audit } = call;
      requireOn(caller, 'bucket:manage', params);
      audit.add({ detail: `On ${body.date}.` });
      await requireFreshCode(call);
      await expireOn(bucket, query.key, condition, new Date(body.date), caller.actor);
      return readDetails(bucket, query);
    },
  ),
];
