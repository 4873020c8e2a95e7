/** Every route of an OpenAPI document with all that it takes and gives: a line for each field, each of its types and each value of an enum. */
export function surfaceOf(document): string[] {
  const lines = new Set<string>();
  const walk = (schema, line: string, within: string[] = []) => {
    if (typeof schema !== 'object') return;
    lines.add(line);
    if (schema.$ref && !within.includes(schema.$ref))
      walk(document.components.schemas[schema.$ref.split('/').at(-1)], line, [...within, schema.$ref]);
    for (const type of [schema.type ?? []].flat()) lines.add(`${line}:${type}`);
    for (const value of schema.enum ?? []) lines.add(`${line}=${value}`);
    for (const [name, field] of Object.entries(schema.properties ?? {}))
      walk(field, `${line}.${name}`, within);
    for (const each of [schema.items, schema.additionalProperties]) walk(each, `${line}[]`, within);
    for (const variant of [schema.oneOf, schema.anyOf, schema.allOf].flat()) walk(variant, line, within);
  };
  const walkContent = ({ content = {} } = {}, line: string) => {
    for (const { schema } of Object.values(content)) walk(schema, line);
  };
  for (const [path, operations] of Object.entries(document.paths)) {
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(operations)) {
      const route = `${method.toUpperCase()} ${path}`;
      lines.add(route);
      for (const { in: place, name, schema } of parameters)
        if (place !== 'path') walk(schema, `${route} ${place}.${name}`);
      walkContent(requestBody, `${route} body`);
      for (const [status, response] of Object.entries(responses)) {
        // All routes fail in one shape.
        const line = status === 'default' ? 'ANY /* failure' : `${route} ${status}`;
        lines.add(line);
        walkContent(response, line);
      }
    }
  }
  return [...lines].sort();
}

/** Each route once, with its fields indented below it. */
export function formatSurface(lines: string[]): string {
  const routeOf = (line = '') => line.split(' ', 2).join(' ');
  const text = lines.flatMap((line, index) => [
    ...(routeOf(line) === routeOf(lines[index - 1]) ? [] : [routeOf(line)]),
    ...(line === routeOf(line) ? [] : [` ${line.slice(routeOf(line).length)}`]),
  ]);
  return `${text.join('\n')}\n`;
}

/** What a formatted baseline has and the document lacks. */
export function lostFrom(baseline: string, document): string[] {
  const now = new Set(['ANY /*', ...surfaceOf(document)]);
  let route = '';
  return baseline
    .split('\n')
    .filter(Boolean)
    .map((line) => (line.startsWith(' ') ? route + line.slice(1) : (route = line)))
    .filter((line) => !now.has(line));
}
