import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { type DatabaseLocation, openDatabase } from '@/lib/db/database';
import { LeaseFailure, Leases } from '@/lib/db/leases';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { scratchFolder } from '../support/strata';

async function freshLocation(kind): Promise<DatabaseLocation> {
  if (kind === 'postgres') return { kind, url: await freshPostgres() };
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return { kind, file: join(folder, 'strata.db') };
}

async function open(location) {
  const db = await openDatabase(location);
  onTestFinished(() => db.destroy());
  return db;
}

for (const kind of ['sqlite', 'postgres']) {
  describe.skipIf(kind === 'postgres' && !hasPostgres)(kind, () => {
    test('each migration runs once, and a newer schema is refused', async () => {
      const location = await freshLocation(kind);
      await open(location);
      const db = await open(location);
      const applied = await db.selectFrom('migrations').selectAll().orderBy('number').execute();
      const files = readdirSync(join(import.meta.dirname, '../../lib/db/migrations')).sort();
      expect(applied).toMatchObject(files.map((name, index) => ({ name, number: index + 1 })));

      await db
        .insertInto('migrations')
        .values({ number: files.length + 1, name: 'later', applied_at: '' })
        .execute();
      await expect(openDatabase(location)).rejects.toThrow(/newer Strata/);
    });

    test('a caller that waits too long for a lease gives up, and those behind it still take turns', async () => {
      const leases = new Leases(await open(await freshLocation(kind)), { lifeMs: 15_000, timeoutMs: 300 });
      const ran: string[] = [];
      const take = (name: string) => leases.hold(['key'], async () => void ran.push(name));
      let next;
      await leases.hold(['key'], async () => {
        await expect(take('impatient')).rejects.toThrow(LeaseFailure);
        await expect(take('also impatient')).rejects.toThrow(LeaseFailure);
        next = take('next');
        ran.push('first');
      });
      await next;
      expect(ran).toEqual(['first', 'next']);
    });
  });
}

describe.skipIf(!hasPostgres)('across replicas', () => {
  async function replicas(timing?) {
    const location = await freshLocation('postgres');
    // Opened together, so that their migrations race too.
    const databases = await Promise.all([open(location), open(location), open(location)]);
    return { db: databases[0], leases: databases.map((db) => new Leases(db, timing)) };
  }

  test('a lease has one holder at a time', async () => {
    const { db, leases } = await replicas();
    const increment = async () => {
      const { seq } = await db.selectFrom('audit_head').select('seq').executeTakeFirstOrThrow();
      await db
        .updateTable('audit_head')
        .set({ seq: seq + 1 })
        .execute();
    };
    await Promise.all(Array.from({ length: 30 }, (_, n) => leases[n % 3].hold(['counter'], increment)));
    expect(await db.selectFrom('audit_head').select('seq').execute()).toEqual([{ seq: 30 }]);
  });

  test('a lease is renewed through long work', async () => {
    const { leases } = await replicas({ lifeMs: 3000, timeoutMs: 4000 });
    const rival = () => leases[1].hold(['key'], async () => 'taken');
    await leases[0].hold(['key'], () => expect(rival()).rejects.toThrow(LeaseFailure));
    expect(await rival()).toBe('taken');
  });

  test('an expired lease passes on, and its old holder is stopped before it commits', async () => {
    const { db, leases } = await replicas();
    await leases[0].hold(['key'], async (lease) => {
      await db.updateTable('leases').set({ expires_at: 0 }).execute();
      await leases[1].hold(['key'], async () => {
        await expect(lease.confirm()).rejects.toThrow(LeaseFailure);
        expect(lease.lost.aborted).toBe(true);
      });
    });
  });
});
