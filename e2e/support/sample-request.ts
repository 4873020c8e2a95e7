/**
 * A valid request for an operation of the OpenAPI document: its required fields and the `optional` ones named, filled
 * from `values` by name, and otherwise from their schemas.
 */
export function sampleRequest(
  { path, parameters = [], requestBody, document },
  values,
  optional: string[] = [],
) {
  const sample = (declared, name?) => {
    if (name in values) return values[name];
    const schema = declared.$ref ? document.components.schemas[declared.$ref.split('/').at(-1)] : declared;
    if (schema.oneOf ?? schema.anyOf) return sample((schema.oneOf ?? schema.anyOf)[0]);
    if (schema.enum) return schema.enum[0];
    const type = [schema.type].flat()[0];
    if (type === 'array') return [sample(schema.items)];
    if (type === 'boolean') return true;
    if (type === 'integer' || type === 'number') return Math.max(1, schema.minimum ?? 1);
    if (type !== 'object') return 'x'.repeat(schema.minLength ?? 1);
    const fields = Object.entries(schema.properties ?? {}).filter(
      ([field]) => schema.required?.includes(field) || optional.includes(field),
    );
    return Object.fromEntries(fields.map(([field, inner]) => [field, sample(inner, field)]));
  };
  const query = parameters.filter(
    (parameter) => parameter.in === 'query' && (parameter.required || optional.includes(parameter.name)),
  );
  const json = requestBody?.content['application/json'];
  return {
    path: path.replace(/\{(\w+)\}/g, (_, name) => values[name]),
    query: Object.fromEntries(query.map(({ name, schema }) => [name, sample(schema, name)])),
    json: json && sample(json.schema),
    body: requestBody && !json ? 'x' : undefined,
  };
}
