import { expect, test } from 'vitest';
import { routes } from './endpoints';

const fieldsOf = (schema): string[] =>
  schema?.shape ? Object.keys(schema.shape) : (schema?.options ?? []).flatMap(fieldsOf);

test('a route that takes a key or a prefix checks its permission there, and names no field that it lacks', () => {
  const checked = routes.map(({ declaration }) => declaration).filter(({ find }) => !find);
  for (const { action, on, query, body } of checked) {
    const taken = Object.entries({ query, body }).flatMap(([source, schema]) =>
      fieldsOf(schema).flatMap((name) => (['key', 'prefix'].includes(name) ? `${source}.${name}` : [])),
    );
    const declared = [on ?? []].flat().filter((place) => place.includes('.'));
    expect(new Set(declared), action).toEqual(new Set(taken));
  }
  expect(checked.length).toBeGreaterThan(100);
});
