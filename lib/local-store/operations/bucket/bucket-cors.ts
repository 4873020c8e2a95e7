import type { CorsRule } from '@/lib/local-store/rules/cors';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml, type XmlElement } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { readSetting, writeSetting } from './bucket-setting';
import type { Call } from '../call';

export function getBucketCors(call: Call): Reply {
  const rules = readSetting(call, 'cors');
  if (!rules) throw new S3Error('NoSuchCORSConfiguration', 'The bucket has no CORS configuration.');
  const described = rules.map((rule) => ({
    ID: rule.id,
    AllowedOrigin: rule.origins,
    AllowedMethod: rule.methods,
    AllowedHeader: rule.headers,
    ExposeHeader: rule.expose,
    MaxAgeSeconds: rule.maxAge,
  }));
  return { xml: writeXml('CORSConfiguration', { CORSRule: described }) };
}

export async function putBucketCors(call: Call): Promise<Reply> {
  const rules = (await call.payload.xml('CORSConfiguration')).allowing('CORSRule').children.map(readRule);
  if (rules.length < 1 || rules.length > 100) throw malformedXml('It must have 1 to 100 CORS rules.');
  await writeSetting(call, 'cors', rules);
  return {};
}

function readRule(element: XmlElement): CorsRule {
  element.allowing('ID', 'AllowedOrigin', 'AllowedMethod', 'AllowedHeader', 'ExposeHeader', 'MaxAgeSeconds');
  const texts = (name: string, shape: RegExp, expected: string): string[] =>
    element.all(name).map(({ content }) => {
      if (shape.test(content)) return content;
      throw new S3Error('InvalidRequest', `${name} "${content}" must be ${expected}.`);
    });
  const pattern = /^[^*]*(\*[^*]*)?$/;
  const rule = {
    id: element.text('ID'),
    origins: texts('AllowedOrigin', pattern, 'a pattern with at most one *'),
    methods: texts('AllowedMethod', /^(GET|HEAD|PUT|POST|DELETE)$/, 'GET, HEAD, PUT, POST or DELETE'),
    headers: texts('AllowedHeader', pattern, 'a pattern with at most one *'),
    expose: texts('ExposeHeader', /^[\w!#$%&'+.^`|~-]+$/, 'a header name, without *'),
    maxAge: element.integer('MaxAgeSeconds'),
  };
  if (rule.origins.length === 0 || rule.methods.length === 0) {
    throw malformedXml('A CORS rule needs an AllowedOrigin and an AllowedMethod.');
  }
  return rule;
}
