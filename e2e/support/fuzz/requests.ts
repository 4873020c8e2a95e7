import fc from 'fast-check';
import {
  forgedCursor,
  hostileHeaders,
  hostileNumber,
  hostileText,
  hostileTime,
  wrongType,
} from './hostile-values';

/** A schema that only this value fits, for what the document leaves open. */
function schemaOf(value) {
  if (Array.isArray(value)) return { type: 'array', items: schemaOf(value[0] ?? 'x') };
  if (typeof value !== 'object') return { type: typeof value, example: value };
  const properties = Object.fromEntries(Object.entries(value).map(([name, one]) => [name, schemaOf(one)]));
  return { type: 'object', properties, required: Object.keys(value) };
}

/**
 * The fields that decide where the console connects. They take only these values: the fuzzer's own loopback server, or
 * no address at all. Hosted presets and ambient credentials are left out, since they bring addresses of their own.
 */
function confinedFields(own: string) {
  const address = {
    good: [own],
    bad: [
      '',
      'no address',
      'http://',
      'http://[',
      7,
      ...['%', '\0', '\ud800', '?a#b'].map((end) => `${own}/${end}`),
    ],
  };
  return {
    ...{ endpoint: address, publicEndpoint: address, stsEndpoint: address, url: address },
    provider: { good: ['other', 'ceph'], bad: ['', 'constructor', 7] },
    credentials: { good: ['keys'], bad: ['', 7] },
  };
}

/**
 * Requests for one operation of the OpenAPI document. Each is valid, and names the real things in `known`, but for one
 * value: a request that is wrong all over never gets past validation.
 */
export function requestsFor({ parameters = [], requestBody, document }, known, ownServer: string) {
  const confined = confinedFields(ownServer);
  const resolved = (declared, name) => {
    const schema = declared.$ref ? document.components.schemas[declared.$ref.split('/').at(-1)] : declared;
    const open = schema.type === 'object' && Object.keys(schema.properties ?? {}).length === 0;
    const shape = !open
      ? schema
      : typeof known[name] === 'object'
        ? schemaOf(known[name])
        : { type: 'object' };
    return { ...shape, type: [shape.type].flat()[0], choices: shape.oneOf ?? shape.anyOf ?? shape.allOf };
  };

  function good(declared, name?) {
    const schema = resolved(declared, name);
    if (Object.hasOwn(confined, name)) return fc.constantFrom(...confined[name].good);
    if (schema.example !== undefined) return fc.constant(schema.example);
    if (schema.enum) return fc.constantFrom(...schema.enum);
    if (schema.choices) return fc.oneof(...schema.choices.map((one) => good(one, name)));
    if (name in known && !schema.properties) return fc.constant(known[name]);
    if (schema.type === 'array') return good(schema.items).map((item) => [item]);
    if (schema.type === 'boolean') return fc.boolean();
    if (/integer|number/.test(schema.type)) return fc.constant(Math.max(1, schema.minimum ?? 1));
    if (schema.format === 'date-time') return fc.constant(known.soon);
    if (schema.type !== 'object') return fc.constant('x'.repeat(schema.minLength || 1));
    const fields = Object.entries(schema.properties ?? {}).map(([field, inner]) => {
      const value = good(inner, field);
      if (schema.required?.includes(field) || known.usually.includes(field)) return [field, value];
      const none = fc.constant(undefined);
      return [field, field === 'cursor' ? none : fc.oneof({ weight: 7, arbitrary: none }, value)];
    });
    return fc.record(Object.fromEntries(fields), { noNullPrototype: true });
  }

  /** One arbitrary for each place in the value that can be spoilt. */
  function spoilt(declared, name?) {
    const schema = resolved(declared, name);
    if (Object.hasOwn(confined, name)) return [fc.constantFrom(...confined[name].bad)];
    const mostly = (arbitrary) => [fc.oneof({ weight: 9, arbitrary }, wrongType)];
    if (name === 'cursor') return [forgedCursor(known), forgedCursor(known), hostileText];
    if (schema.choices) return schema.choices.flatMap((one) => spoilt(one, name));
    if (schema.type === 'array')
      return [
        ...spoilt(schema.items).map((item) => item.map((one) => [one])),
        fc.tuple(good(schema.items), fc.constantFrom(0, 2, 101)).map(([one, n]) => Array(n).fill(one)),
      ];
    if (/integer|number/.test(schema.type)) return mostly(hostileNumber);
    if (schema.format === 'date-time' || /^(Date|expires)$/.test(name)) return mostly(hostileTime);
    if (schema.type !== 'object') return mostly(hostileText);
    if (!schema.properties)
      return mostly(
        fc.oneof(
          hostileText.map((text) => ({ [text]: 'x' })),
          fc.record({ x: hostileText }),
        ),
      );
    return Object.entries(schema.properties).flatMap(([field, inner]) =>
      spoilt(inner, field).map((value) =>
        fc.tuple(good(schema), value).map(([rest, one]) => ({ ...rest, [field]: one })),
      ),
    );
  }

  const among = (place) => {
    const some = parameters.filter((parameter) => parameter.in === place);
    return {
      type: 'object',
      properties: Object.fromEntries(some.map(({ name, schema }) => [name, schema])),
      required: some.filter(({ required }) => required).map(({ name }) => name),
    };
  };
  // A body of bytes has a line of JSON where the scene gives one.
  const json =
    requestBody?.content['application/json']?.schema ?? (requestBody && known.json && { type: 'object' });
  const parts = { params: among('path'), query: among('query'), ...(json && { json }) };
  const valid = Object.fromEntries(Object.entries(parts).map(([name, schema]) => [name, good(schema, name)]));
  const spoiling = (name) => spoilt(parts[name], name).map((value) => fc.record({ ...valid, [name]: value }));
  const hasQuery = Object.keys(parts.query.properties).length > 0;
  const inside = [...(hasQuery ? spoiling('query') : []), ...(json ? spoiling('json') : [])];
  const around = [
    fc.oneof(...spoiling('params')),
    fc.record({ ...valid, headers: hostileHeaders }),
    fc.record(valid),
  ];
  return {
    places: inside.length + 1,
    requests: fc.oneof(fc.oneof(...around), ...inside),
  };
}
