/** Some fields of a request, as an audit entry's detail. Values are quoted, so that none can pass for another field. */
export function describeFields(fields: object): string {
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(', ');
}
