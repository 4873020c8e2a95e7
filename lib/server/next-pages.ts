import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { forwardToDevelopmentPages, isDevelopment } from './development-pages';
import { subPathOf, withSubPath } from './sub-path';
import { pagesUnder } from './sub-path-pages';

const root = join(import.meta.dirname, '..');

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

export interface PageSettings {
  host: string;
  port: number;
  url?: string;
  /** The data folder, if this process holds its lock. */
  heldData?: string;
}

/** Next is loaded when the first page is requested, so a console that serves only the API never loads it. */
function builtPages(
  { host, port, heldData }: PageSettings,
  subPath: string,
  opened: (() => unknown)[],
): Handler {
  const dir = subPath ? pagesUnder(subPath, { root, heldData }, opened) : root;
  // Given the configuration that it was built with, Next does not compile next.config.ts at every start.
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
    const handle = await (loading ??= load());
    await handle(request, response);
  };
}

/** Serves the pages and the files in public/. */
export function nextPages(settings: PageSettings, opened: (() => unknown)[]): Handler {
  const subPath = subPathOf(settings.url);
  const handle = isDevelopment ? forwardToDevelopmentPages : builtPages(settings, subPath, opened);
  return (request, response) => {
    // Chromium asks for this file while it navigates between two pages, when neither page names an icon.
    if (request.url === '/favicon.ico') request.url = '/icon.svg';
    if (subPath) request.url = withSubPath(request.url ?? '', subPath);
    return handle(request, response);
  };
}
