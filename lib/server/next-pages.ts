import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import type { Settings } from '@/lib/cli/settings';
import { subPathOf, withSubPath } from './sub-path';
import { pagesUnder } from './sub-path-pages';

const root = join(import.meta.dirname, '..');

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Next's production handler. It loads with the first page, so a console that serves only scripts does without. */
export function nextPages(
  { host, port, url, heldData }: Settings & { heldData?: string },
  opened: (() => unknown)[],
): Handler {
  const subPath = subPathOf(url);
  const dir = subPath ? pagesUnder(subPath, { root, heldData }, opened) : root;
  // Handing Next the configuration that it was built with spares it from compiling next.config.ts at every start.
  const built = JSON.parse(readFileSync(join(dir, '.next', 'required-server-files.json'), 'utf8')) as {
    config: object;
  };
  process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify(built.config);
  const load = async (): Promise<Handler> => {
    const app = (await import('next')).default({ dev: false, dir, hostname: host, port });
    await app.prepare();
    return app.getRequestHandler();
  };
  let loading: Promise<Handler> | undefined;
  return async (request, response) => {
    // Chromium asks for this in the moment between two pages, when neither names an icon.
    if (request.url === '/favicon.ico') request.url = '/icon.svg';
    if (subPath) request.url = withSubPath(request.url ?? '', subPath);
    await (
      await (loading ??= load())
    )(request, response);
  };
}
