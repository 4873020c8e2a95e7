/** The file may come back, as when a drive is connected again, so the parts that were sent are kept. */
export class UnreadableFileError extends Error {
  constructor(message = 'The file cannot be read. It may have been moved or deleted after you chose it.') {
    super(message);
  }
}

/** The parts that were sent are of no use any more. */
export class FileChangedError extends UnreadableFileError {
  constructor() {
    super(
      'The file changed on disk after you chose it, so the upload was stopped. Choose it again to upload it as it is now.',
    );
  }
}

/** Tries to read a file, because a browser reports a file that it can no longer send as a network error. */
export function whyFileIsUnreadable(blob: Blob): Promise<UnreadableFileError | undefined> {
  return blob
    .slice(0, 1)
    .arrayBuffer()
    .then(
      () => undefined,
      (error: unknown) =>
        error instanceof DOMException && error.name !== 'NotFoundError'
          ? new FileChangedError()
          : new UnreadableFileError(),
    );
}
