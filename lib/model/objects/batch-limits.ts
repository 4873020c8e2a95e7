import { MiB } from './parts';

/** The server holds a batch in memory while it writes the files. */
export const maxBatchBytes = 16 * MiB;
export const maxBatchFiles = 500;
export const maxManifestBytes = MiB;
