type Handler = (request: Request) => Response | Promise<Response>;

// Next bundles each route apart from the command, so the two can meet only on the global object.
const slot = Symbol.for('strata.api');
const shared = globalThis as { [slot]?: Handler };

export function mountApi(handler: Handler): void {
  shared[slot] = handler;
}

export async function serveApi(request: Request): Promise<Response> {
  const handler = shared[slot];
  if (!handler) throw new Error('The API is not mounted. Start the console with `strata`, not with `next`.');
  return handler(request);
}
