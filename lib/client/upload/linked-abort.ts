export interface LinkedAbort {
  signal: AbortSignal;
  abort(reason?: unknown): void;
  /** Stops following the parent, which would otherwise keep one listener for each request of a long upload. */
  unlink(): void;
}

/** A signal that is aborted by its own `abort` or by its parent. Safari before 17.4 has no `AbortSignal.any`. */
export function linkedAbort(parent?: AbortSignal): LinkedAbort {
  const controller = new AbortController();
  const follow = (): void => controller.abort(parent?.reason);
  if (parent?.aborted) follow();
  else parent?.addEventListener('abort', follow);
  return {
    signal: controller.signal,
    abort: (reason) => controller.abort(reason),
    unlink: () => parent?.removeEventListener('abort', follow),
  };
}
