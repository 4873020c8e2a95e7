import type { Leases } from '@/lib/db/leases';
import { Problem } from '@/lib/model/problem';
import { Connection, type ConnectionConfig } from './connection';

/** The S3 servers that this console knows. */
export class Connections {
  private readonly declared: Connection[];

  constructor(declared: ConnectionConfig[], leases: Leases) {
    this.declared = declared.map((config) => new Connection(config, leases));
  }

  all(): Promise<Connection[]> {
    return Promise.resolve(this.declared);
  }

  async get(id: string): Promise<Connection> {
    const connection = (await this.all()).find((candidate) => candidate.id === id);
    if (!connection) throw new Problem('not-found', `There is no connection named ${JSON.stringify(id)}.`);
    return connection;
  }

  close(): void {
    for (const connection of this.declared) connection.close();
  }
}
