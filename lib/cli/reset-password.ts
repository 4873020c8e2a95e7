import { randomBytes, randomUUID } from 'node:crypto';
import { AuditLog } from '@/lib/audit/audit-log';
import { setPassword } from '@/lib/auth/passwords';
import { removeTotp } from '@/lib/auth/totp';
import { changeUser, userByEmail } from '@/lib/auth/users';
import { withExistingInstallation } from './open-database';
import type { Settings } from './settings';

/** Clears everything that could keep a user out. It works beside a running console, so it does not take the data folder. */
export function resetPassword(settings: Settings, email: string): Promise<void> {
  return withExistingInstallation(settings, async (services) => {
    const user = await userByEmail(services.db, email);
    if (!user) throw new Error(`No user has the email ${email}.`);
    const audit = new AuditLog(services.db, services.keyring);
    const event = {
      requestId: randomUUID(),
      actor: 'command line',
      action: 'user.reset-password' as const,
      detail: user.email,
    };
    const password = randomBytes(15).toString('base64url');
    await audit.record({ ...event, outcome: 'started' });
    await setPassword(services, user.id, password);
    await removeTotp(services.db, user.id);
    await changeUser(services, user.id, { disabled: false });
    await services.db.deleteFrom('rate_limits').execute();
    await audit.record({ ...event, outcome: 'ok' });
    if (user.totp) console.log('Two-step sign-in is now off for this user.');
    if (user.disabled) console.log('This user was disabled, and is now enabled.');
    if (!settings.passwordSignIn)
      console.log('Password sign-in is off. Start Strata with STRATA_PASSWORD_SIGN_IN=on to use it.');
    console.log(`New password for ${user.email}: ${password}`);
  });
}
