import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { AuditLog } from '@/lib/team/audit-log';
import { setPassword } from '@/lib/team/passwords';
import { httpAddress } from './listening';
import { openTeam } from './open-team';
import type { Settings } from './settings';

/** Works beside a running console, so it does not take the data folder. */
export async function resetPassword(settings: Settings, email: string): Promise<void> {
  if (settings.database.kind === 'sqlite' && !existsSync(settings.database.file)) {
    throw new Error(`There is no Strata database in ${settings.data}. Name the data folder with --data.`);
  }
  const team = await openTeam(settings, settings.url ?? httpAddress(settings.host, settings.port));
  try {
    const user = await team.db
      .selectFrom('user')
      .select('id')
      .where('email', '=', email.toLowerCase())
      .executeTakeFirst();
    if (!user) throw new Error(`No user has the email ${email}.`);
    const audit = new AuditLog(team.db, team.keyring);
    const event = {
      requestId: randomUUID(),
      actor: 'command line',
      action: 'user.reset-password',
      detail: email,
    };
    const password = randomBytes(15).toString('base64url');
    await audit.record({ ...event, outcome: 'started' });
    await setPassword(team, user.id, password);
    await audit.record({ ...event, outcome: 'ok' });
    console.log(`New password for ${email}: ${password}`);
  } finally {
    await team.db.destroy();
  }
}
