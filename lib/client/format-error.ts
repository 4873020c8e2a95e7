/** A file is damaged, encrypted or beyond a limit, so reading it again cannot help. The message names the cause. */
export class FormatError extends Error {}
