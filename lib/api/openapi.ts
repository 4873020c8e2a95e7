import { OpenAPIHono, type RouteConfig } from '@hono/zod-openapi';
import { z } from 'zod';
import { problemSchema } from '@/lib/model/schemas/common';
import type { Declaration } from './frame/route';

const conditionHeaders = z.object({
  'If-Match': z
    .string()
    .optional()
    .describe('`"<revision>"` to change what you read, or `*` for whatever is there.'),
  'If-None-Match': z.literal('*').optional().describe('To create what must not exist yet.'),
});

const undoHeader = {
  'Strata-Require-Undo': z
    .enum(['true', 'false'])
    .optional()
    .describe('`true` refuses the change with 412 unless versioning is enabled just before it is committed.'),
};

function headersOf({ condition, canRequireUndo }: Declaration): z.ZodObject | undefined {
  if (!canRequireUndo) return condition && conditionHeaders;
  return condition ? conditionHeaders.extend(undoHeader) : z.object(undoHeader);
}

type Content = NonNullable<NonNullable<RouteConfig['request']>['body']>['content'];

function contentOf(schema: z.ZodType | 'bytes'): Content {
  if (schema === 'bytes')
    return { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } };
  return { 'application/json': { schema } };
}

function successOf({ reply, creates }: Declaration): RouteConfig['responses'] {
  if (reply === undefined) return { 204: { description: 'Done' } };
  if (reply === 'redirect') return { 303: { description: 'On to a page of the console' } };
  return { [creates ? 201 : 200]: { description: 'Success', content: contentOf(reply) } };
}

function operationOf(declaration: Declaration): RouteConfig {
  const { method, path, summary, needs, action, query, body, condition } = declaration;
  const params = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => [name, z.string()] as const);
  const open = needs === 'nothing' || declaration.auth === 'relay-token';
  return {
    method,
    path,
    summary,
    operationId: action.replace(/[.-](\w)/g, (_, letter: string) => letter.toUpperCase()),
    tags: [action.slice(0, action.indexOf('.'))],
    security: open ? [] : [{ bearer: [] }],
    'x-needs': needs,
    'x-audit-action': action,
    'x-condition': condition,
    request: {
      params: z.object(Object.fromEntries(params)),
      query,
      headers: headersOf(declaration),
      body: body && { required: true, content: contentOf(body) },
    },
    responses: {
      ...successOf(declaration),
      default: {
        description: 'A refusal or a failure',
        content: { 'application/problem+json': { schema: problemSchema } },
      },
    },
  };
}

export function openApiDocument(declarations: Declaration[], version: string): object {
  const generator = new OpenAPIHono();
  generator.openAPIRegistry.registerComponent('securitySchemes', 'bearer', {
    type: 'http',
    scheme: 'bearer',
  });
  for (const declaration of declarations) generator.openAPIRegistry.registerPath(operationOf(declaration));
  return generator.getOpenAPI31Document({
    openapi: '3.1.0',
    info: { title: 'Strata', version, description: 'Callers send a bearer token or the sign-in cookie.' },
  });
}
