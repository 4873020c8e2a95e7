/** The database cannot do the work now. Unlike a refused statement, the same work can succeed later. */
export class DatabaseDown extends Error {
  constructor(
    cause: NodeJS.ErrnoException,
    /** One sentence for people that names the cause. */
    readonly explanation = 'Strata cannot reach its database.',
  ) {
    super(cause.message || cause.code, { cause });
  }
}

/** The database has no room to write. */
export class DiskFull extends DatabaseDown {
  constructor(cause: Error, explanation = 'Strata cannot write to its database, because the disk is full.') {
    super(cause, explanation);
  }
}

/** The transaction was rolled back while it waited for a lock. */
export class DatabaseLocked extends DatabaseDown {
  constructor(cause: Error) {
    super(cause, 'Strata cannot write to its database, because another process is holding a lock on it.');
  }
}

/** Told of each such failure, including those that a library goes on to hide. */
export type OnDatabaseDown = (failure: DatabaseDown) => void;
