import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { type Condition, parseCondition, requireCondition } from '@/lib/model/condition';
import { plainMessage } from '@/lib/model/field-messages';
import { JsonShapeLimit } from '@/lib/model/json-shape';
import { parseLimitedJson } from '@/lib/model/json-text';
import { MiB } from '@/lib/model/objects/parts';
import { invalidFields, Problem } from '@/lib/model/problem';
import { idSchema } from '@/lib/model/schemas/common';
import type { Declaration } from './route';

/** Stricter than URLSearchParams, which would turn a broken escape into a different key. */
export function parseQuery(search: string): Record<string, string> {
  const query = new Map<string, string>();
  for (const pair of search.split('&').filter(Boolean)) {
    const [name = '', ...rest] = pair.split('=').map((text) => {
      try {
        return decodeURIComponent(
          text.replaceAll('+', ' ').replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`),
        );
      } catch {
        throw new Problem('invalid', 'The query is not percent-encoded UTF-8. Write a literal % as %25.');
      }
    });
    if (query.has(name)) throw new Problem('invalid', `The query gives ${JSON.stringify(name)} twice.`);
    query.set(name, rest.join('='));
  }
  return Object.fromEntries(query);
}

export function checkParams(params: Record<string, string>): void {
  for (const [name, value] of Object.entries(params)) {
    if (!idSchema.safeParse(value).success) {
      throw new Problem(
        'invalid',
        `${JSON.stringify(value.slice(0, 80))} is not a valid ${/id$/i.test(name) ? 'id' : `${name} name`}.`,
      );
    }
  }
}

/** The body as it arrives. A caller that goes away in the middle is an error, never an early end. */
export async function* bodyOf(request: Request): AsyncGenerator<Uint8Array> {
  try {
    yield* request.body?.values({ preventCancel: true }) ?? [];
    request.signal.throwIfAborted();
  } catch {
    throw new Problem('invalid', 'The request was cut off before its body ended. Nothing was written.');
  }
}

export async function readBytes(
  request: Request,
  most: number,
  ifMore: string,
  shape?: JsonShapeLimit,
): Promise<Buffer> {
  if (Number(request.headers.get('content-length')) > most) throw new Problem('too-large', ifMore);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bodyOf(request)) {
    size += chunk.length;
    if (size > most) throw new Problem('too-large', ifMore);
    shape?.add(chunk);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function decodeJson(bytes: Buffer): unknown {
  if (!isUtf8(bytes)) throw new Problem('invalid', 'The body is not valid JSON: it is not UTF-8.');
  return bytes.length === 0 ? {} : parseLimitedJson(new TextDecoder().decode(bytes), 'The body');
}

export function parseJson(bytes: Buffer): unknown {
  new JsonShapeLimit('The body').add(bytes);
  return decodeJson(bytes);
}

async function readJson(request: Request, mostMiB: number): Promise<unknown> {
  const ifMore = `This JSON body can have at most ${mostMiB} MiB.`;
  return decodeJson(await readBytes(request, mostMiB * MiB, ifMore, new JsonShapeLimit('The body')));
}

/** A misspelt name is refused, not dropped: without its `versionId`, a delete means something else. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  where: string,
): z.output<Schema> {
  const strict = schema instanceof z.ZodObject && !schema.def.catchall ? schema.strict() : schema;
  const result = strict.safeParse(value, { error: plainMessage });
  if (result.success) return result.data as z.output<Schema>;
  // A path or a message can quote the input, at any length.
  const shortened = (text: string): string =>
    text.length > 1000 ? `${text.slice(0, 1000).toWellFormed()}…` : text;
  const fields = result.error.issues
    .slice(0, 3)
    .map(({ path, message }) => ({ path: shortened(path.join('.')), message: shortened(message) }));
  throw invalidFields(fields, where);
}

export async function readInput(
  declaration: Declaration,
  request: Request,
  query: Record<string, string>,
): Promise<{ query: unknown; body: unknown }> {
  const { body, manyKeys } = declaration;
  return {
    query: validate(declaration.query ?? z.object({}), query, 'query'),
    body:
      body && body !== 'bytes'
        ? validate(body, await readJson(request, manyKeys ? 16 : 1), 'body')
        : undefined,
  };
}

export function readCondition(declaration: Declaration, { headers }: Request): Condition | undefined {
  if (!declaration.condition) return undefined;
  const condition = parseCondition(
    headers.get('if-match') ?? undefined,
    headers.get('if-none-match') ?? undefined,
  );
  return declaration.condition === 'required' ? requireCondition(condition) : condition;
}
