import type { IncomingHttpHeaders } from 'node:http';
import { S3Error } from '@/lib/local-store/s3-error';

export interface CorsRule {
  id?: string;
  origins: string[];
  methods: string[];
  headers: string[];
  expose: string[];
  maxAge?: number;
}

const vary = 'Origin, Access-Control-Request-Headers, Access-Control-Request-Method';

export function corsHeaders(
  rules: CorsRule[] | undefined,
  method: string,
  sent: IncomingHttpHeaders,
): Record<string, string> {
  if (!rules) return {};
  // S3 goes by the announced method outside a preflight too. No page can set that header.
  const { origin, 'access-control-request-method': announced = method } = sent;
  const rule = origin ? findRule(rules, origin, announced, []) : undefined;
  // Vary goes on every reply, or a cache would hand a page the one that a plain link fetched.
  return rule && origin ? allow(rule, origin) : { vary };
}

export function preflightHeaders(
  rules: CorsRule[] | undefined,
  sent: IncomingHttpHeaders,
): Record<string, string> {
  const { origin, 'access-control-request-method': method } = sent;
  if (!origin || !method) {
    throw new S3Error('BadRequest', 'A preflight needs Origin and Access-Control-Request-Method.');
  }
  if (!rules) throw new S3Error('AccessForbidden', 'CORS is not enabled for this bucket.');
  const names = sent['access-control-request-headers']?.toLowerCase().match(/[^\s,]+/g) ?? [];
  const rule = findRule(rules, origin, method, names);
  if (!rule) throw new S3Error('AccessForbidden', 'No CORS rule allows this origin, method and headers.');
  return {
    ...allow(rule, origin),
    ...(names.length > 0 && { 'access-control-allow-headers': names.join(', ') }),
  };
}

function findRule(rules: CorsRule[], origin: string, method: string, names: string[]): CorsRule | undefined {
  return rules.find(
    (rule) =>
      rule.methods.includes(method) &&
      rule.origins.some((pattern) => fits(pattern, origin)) &&
      names.every((name) => rule.headers.some((pattern) => fits(pattern.toLowerCase(), name))),
  );
}

function allow(rule: CorsRule, origin: string): Record<string, string> {
  const anyone = rule.origins.includes('*');
  return {
    vary,
    'access-control-allow-origin': anyone ? '*' : origin,
    'access-control-allow-methods': rule.methods.join(', '),
    ...(!anyone && { 'access-control-allow-credentials': 'true' }),
    ...(rule.expose.length > 0 && { 'access-control-expose-headers': rule.expose.join(', ') }),
    ...(rule.maxAge !== undefined && { 'access-control-max-age': String(rule.maxAge) }),
  };
}

function fits(pattern: string, text: string): boolean {
  const [head = '', tail] = pattern.split('*');
  if (tail === undefined) return pattern === text;
  return text.length >= head.length + tail.length && text.startsWith(head) && text.endsWith(tail);
}
