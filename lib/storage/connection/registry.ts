import type { Database } from '@/lib/db/database';
import type { Keyring } from '@/lib/db/keyring';
import type { Leases } from '@/lib/db/leases';
import type { Schema } from '@/lib/db/schema';
import { whyNotEditable, whyReserved } from '@/lib/model/connections/connection-rules';
import { Problem, refuseIf } from '@/lib/model/problem';
import { type Bucket, Connection } from './connection';
import {
  changedConfig,
  type ConfigChange,
  type ConnectionConfig,
  endpointsOf,
  type NewConfig,
  newConfig,
} from './connection-config';
import { refuseLinkLocalEndpoints } from './network/link-local';
import { forgetProbes } from './probe-results';

type Row = Schema['connections'];

const missing = (id: string): Problem =>
  new Problem('not-found', `There is no connection named ${JSON.stringify(id)}.`);

/** The S3 servers that this console knows. Every use reads the row, so another replica's change holds at once. */
export class Connections {
  readonly #declared: ConnectionConfig[];
  readonly #open = new Map<string, { stamp?: string; connection: Connection }>();
  private readonly db: Database;
  private readonly keyring: Keyring;
  private readonly leases: Leases;

  constructor(
    declared: ConnectionConfig[],
    { db, keyring, leases }: { db: Database; keyring: Keyring; leases: Leases },
  ) {
    [this.#declared, this.db, this.keyring, this.leases] = [declared, db, keyring, leases];
    for (const config of declared)
      this.#open.set(config.id, { connection: new Connection(config, db, leases) });
  }

  async all(): Promise<Connection[]> {
    const rows = await this.db.selectFrom('connections').selectAll().execute();
    const ids = new Set([...this.#declared, ...rows].map(({ id }) => id));
    for (const id of this.#open.keys()) if (!ids.has(id)) this.retire(id);
    const declared = await Promise.all(this.#declared.map(({ id }) => this.get(id)));
    return [...declared, ...rows.map((row) => this.opened(row))];
  }

  async get(id: string): Promise<Connection> {
    const open = this.#open.get(id);
    return open && open.stamp === undefined ? open.connection : this.opened(await this.row(id));
  }

  async bucket(place: { connection: string; bucket: string }): Promise<Bucket> {
    return (await this.get(place.connection)).bucket(place.bucket);
  }

  /** Nothing is sent to the endpoint, which need not be up yet. */
  async add(wanted: NewConfig): Promise<Connection> {
    refuseIf('conflict', whyReserved(wanted.id));
    const row = await this.rowFor(newConfig(wanted));
    return this.leases.hold(['connection', row.id], async () => {
      const added = await this.db
        .insertInto('connections')
        .values(row)
        .onConflict((clash) => clash.doNothing())
        .returning('id')
        .executeTakeFirst();
      if (!added)
        throw new Problem('conflict', `A connection named ${row.id} exists already. Choose another name.`);
      return this.opened(row);
    });
  }

  change(id: string, change: ConfigChange): Promise<Connection> {
    return this.leases.hold(['connection', id], async () => {
      const before = await this.editable(id);
      const after = changedConfig(before, change);
      const row = await this.rowFor(after);
      if (after.endpoint !== before.endpoint) await forgetProbes(this.db, { connection: id });
      await this.db.updateTable('connections').set(row).where('id', '=', id).execute();
      return this.opened(row);
    });
  }

  /** `forget` deletes other records about the connection before its name can be used again. */
  remove(id: string, forget: () => Promise<void>): Promise<void> {
    return this.leases.hold(['connection', id], async () => {
      await this.editable(id);
      await forget();
      await forgetProbes(this.db, { connection: id });
      for (const table of ['uploads', 'lost_uploads'] as const)
        await this.db.deleteFrom(table).where('connection', '=', id).execute();
      await this.db.deleteFrom('connections').where('id', '=', id).execute();
      this.retire(id);
    });
  }

  /** A connection that is not saved, for a test. It has sockets and a session of its own, which the caller must end. */
  unsaved(wanted: NewConfig): Connection {
    return new Connection(newConfig(wanted), this.db, this.leases);
  }

  /** The same, for a connection as it would be after a change. */
  async unsavedChange(id: string, change: ConfigChange): Promise<Connection> {
    const declared = Object.keys(change).length === 0 && this.#declared.find((config) => config.id === id);
    return new Connection(declared || changedConfig(await this.editable(id), change), this.db, this.leases);
  }

  close(): void {
    for (const { connection } of this.#open.values()) connection.transport.destroy();
  }

  private async row(id: string): Promise<Row> {
    const row = await this.db.selectFrom('connections').selectAll().where('id', '=', id).executeTakeFirst();
    if (!row) throw missing(id);
    return row;
  }

  private async editable(id: string): Promise<ConnectionConfig> {
    if (this.#declared.some((config) => config.id === id)) refuseIf('conflict', whyNotEditable(id));
    return this.configOf(await this.row(id));
  }

  private async rowFor(config: ConnectionConfig): Promise<Row> {
    await refuseLinkLocalEndpoints(endpointsOf(config));
    const { id, readOnly, accessKeyId, secretAccessKey, sessionToken, ...settings } = config;
    const secrets = this.keyring.seal('connection', { accessKeyId, secretAccessKey, sessionToken });
    return { id, settings: JSON.stringify(settings), secrets, read_only: readOnly ? 1 : 0 };
  }

  /** Secrets that do not unseal leave a connection without keys, which an admin can still edit or remove. */
  private configOf({ id, settings, secrets, read_only }: Row): ConnectionConfig {
    const keys = this.keyring.unseal<Partial<ConnectionConfig>>('connection', secrets);
    return { ...(JSON.parse(settings) as ConnectionConfig), ...keys, id, readOnly: read_only === 1 };
  }

  private opened(row: Row): Connection {
    const stamp = [row.settings, row.secrets, row.read_only].join();
    const open = this.#open.get(row.id);
    if (open?.stamp === stamp) return open.connection;
    this.retire(row.id);
    const connection = new Connection(this.configOf(row), this.db, this.leases);
    this.#open.set(row.id, { stamp, connection });
    return connection;
  }

  private retire(id: string): void {
    this.#open.get(id)?.connection.transport.retire();
    this.#open.delete(id);
  }
}
