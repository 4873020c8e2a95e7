import { existsSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { migrations } from './migrations';

/** No booleans: libsql aborts the process when one is bound. */
type Parameter = string | number | Buffer | null;

/** A blob column, which libsql gives as a Buffer for one row and as an ArrayBuffer for several. */
export type StoredKey = Buffer | ArrayBuffer;

export function keyText(key: StoredKey): string {
  return (Buffer.isBuffer(key) ? key : Buffer.from(key)).toString();
}

/** The SQLite file, migrated to the current format. */
export class Metadata {
  private readonly db: Database.Database;
  private readonly statements = new Map<string, Database.Statement<[Parameter[]]>>();

  /** Opens the file read-only, so it may be used while the store is running. */
  static inspect(dir: string): Metadata {
    const path = join(dir, 'metadata.db');
    if (!existsSync(path)) throw new Error(`There is no local store in ${dir}: ${path} is missing.`);
    return new Metadata(path, false);
  }

  constructor(
    path: string,
    private readonly serving = true,
  ) {
    this.db = new Database(path);
    try {
      const format = this.readFormat(path);
      if (serving) this.migrate(format);
    } catch (error) {
      this.db.close();
      throw error;
    }
  }

  get inTransaction(): boolean {
    return this.db.inTransaction;
  }

  one<Row>(sql: string, ...parameters: Parameter[]): Row | undefined {
    return this.prepare(sql).get(parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: Parameter[]): Row[] {
    return this.prepare(sql).all(parameters) as Row[];
  }

  run(sql: string, ...parameters: Parameter[]): void {
    this.prepare(sql).run(parameters);
  }

  /** What SQLite finds wrong with the file. */
  faults(): string[] {
    const findings = this.all<{ integrity_check: string }>('PRAGMA integrity_check');
    return findings.flatMap(({ integrity_check: text }) => (text === 'ok' ? [] : `metadata.db: ${text}`));
  }

  close(): void {
    // libsql keeps the file open until its statements are garbage-collected, so the write-ahead log is checkpointed
    // now.
    if (this.serving) this.db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    this.statements.clear();
    this.db.close();
  }

  private prepare(sql: string): Database.Statement<[Parameter[]]> {
    const statement = this.statements.get(sql) ?? this.db.prepare<[Parameter[]]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private readFormat(path: string): number {
    this.db.exec('PRAGMA busy_timeout = 5000');
    const format = this.one<{ user_version: number }>('PRAGMA user_version')?.user_version ?? 0;
    if (format > migrations.length) {
      throw new Error(
        `${path} has format ${format}, written by a newer Strata. ` +
          `This one reads formats up to ${migrations.length}: upgrade Strata to open it.`,
      );
    }
    return format;
  }

  private migrate(format: number): void {
    this.db.exec(
      'PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON',
    );
    for (const [from, sql] of migrations.entries()) {
      if (from >= format) this.db.exec(`BEGIN IMMEDIATE; ${sql}; PRAGMA user_version = ${from + 1}; COMMIT`);
    }
  }
}
