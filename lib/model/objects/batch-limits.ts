import { MiB } from './parts';

/** The server holds a batch in memory while it fans the files out. */
export const maxBatchBytes = 16 * MiB;
export const maxBatchFiles = 500;
export const maxManifestBytes = MiB;
