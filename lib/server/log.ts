import { stripVTControlCharacters } from 'node:util';
import pino, { type LevelWithSilent, type Logger } from 'pino';

const mostUnreadBytes = 1024 * 1024;

/** Removes anything that grants access: the credentials and query of a URL, and a share's token. */
function withoutSecrets(text: string): string {
  return text
    .replace(/:\/\/[^\s/]*@/g, '://…@')
    .replace(/\?[^\s"'=?]+=[^\s"']*/g, '?…')
    .replace(/\/s\/[\w-]{16,}/g, '/s/…');
}

/** Libraries attach requests, rows and inputs to their errors, so only these fields are kept. */
export function loggedError(error: unknown, depth = 0): object {
  if (!(error instanceof Error)) return { message: withoutSecrets(String(error)) };
  return {
    type: error.name,
    code: (error as NodeJS.ErrnoException).code,
    message: withoutSecrets(error.message),
    stack: withoutSecrets(error.stack ?? ''),
    cause: error.cause !== undefined && depth < 3 ? loggedError(error.cause, depth + 1) : undefined,
  };
}

/**
 * Writes JSON lines to standard error. If the reader stalls or exits, lines are dropped, so that memory stays bounded
 * and the process continues.
 */
export function openLog(level: LevelWithSilent): Logger {
  const { stderr } = process;
  stderr.on('error', () => undefined);
  let lost = 0;
  const log = pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: (error: unknown) => loggedError(error) },
    },
    { write: (line) => (stderr.writableLength > mostUnreadBytes ? lost++ : stderr.write(line)) },
  );
  stderr.on('drain', () => {
    if (lost > 0) log.warn({ lost }, 'log lines were dropped, because nothing read them');
    lost = 0;
  });
  return log;
}

/** Next, the SDK and the local store report through `console`. This turns their output into ordinary log lines. */
export function logConsole(log: Logger): void {
  const levels = { log: 'debug', info: 'debug', warn: 'warn', error: 'error' } as const;
  for (const [method, level] of Object.entries(levels)) {
    const write = (...parts: unknown[]): void => {
      const words = parts.filter((part) => typeof part === 'string').join(' ');
      // Node gives its own warnings to `console.error`.
      log[words.startsWith('(node:') ? 'warn' : level](
        { err: parts.find((part) => part instanceof Error) },
        withoutSecrets(stripVTControlCharacters(words)).trim(),
      );
    };
    Object.assign(console, { [method]: write });
  }
}
