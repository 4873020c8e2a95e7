import { changeAdminSettings, readAdminSettings } from '@/lib/auth/admin-settings';
import { hasTotp } from '@/lib/auth/totp';
import { Problem } from '@/lib/model/problem';
import { adminSettingsSchema } from '@/lib/model/schemas/admin-settings';
import { describeFields } from '../frame/describe-fields';
import { route } from '../frame/route';
import { requireFreshCode } from '../frame/safeguards';

export const adminSettingRoutes = [
  route(
    {
      method: 'get',
      path: '/rules',
      summary: 'The limits that admins have set for everyone',
      needs: 'sign-in',
      action: 'rule.read',
      reply: adminSettingsSchema,
    },
    async ({ services, caller }) => ({
      ...(await readAdminSettings(services.db)),
      ...(!caller.access.admin && { prices: [] }),
    }),
  ),
  route(
    {
      method: 'patch',
      path: '/rules',
      summary: 'Change some of those limits',
      needs: 'console:manage',
      action: 'rule.change',
      body: adminSettingsSchema.partial().strict(),
      reply: adminSettingsSchema,
    },
    async (call) => {
      const { services, caller, body } = call;
      call.audit.add({ detail: describeFields(body) });
      if (body.codeToDestroy === false) await requireFreshCode(call);
      if (body.codeToDestroy && caller.kind === 'user' && !(await hasTotp(services.db, caller.id)))
        throw new Problem(
          'conflict',
          'Set up an authenticator app for your own account first. Without one, you could not turn this setting off again.',
        );
      return changeAdminSettings(services.db, body);
    },
  ),
];
