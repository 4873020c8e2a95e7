import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Access, type Grant, narrowed, type Permission, roles, whyForbidden } from './access';

const accessOf = (grants: Grant[], admin = false): Access => ({ admin, grants, readOnly: [] });
const may = (access, permission, place) => whyForbidden(access, permission, place) === undefined;
const seeded = { seed: 1, numRuns: 3000 };

const grant = fc
  .tuple(
    fc.constantFrom(...roles),
    fc.constantFrom('c', 'd'),
    fc.constantFrom(
      {},
      { bucket: 'b' },
      { bucket: 'bb' },
      ...['a/', 'ab/', 'a/b/'].map((prefix) => ({ bucket: 'b', prefix })),
    ),
  )
  .map(([role, connection, where]): Grant => ({ role, connection, ...where }));
const grants = fc.array(grant, { maxLength: 3 });
const place = fc.record({
  connection: fc.constantFrom('c', 'd'),
  bucket: fc.constantFrom('b', 'bb'),
  path: fc.option(fc.string({ unit: fc.constantFrom('a', 'b', '/', 'a/', '../'), maxLength: 4 }), {
    nil: undefined,
  }),
});
const permission = fc.constantFrom<Permission>(
  'object:read',
  'object:write',
  'version:delete',
  'bucket:manage',
);

test.each([
  ['team-a/x', true],
  ['team-a/', true],
  ['team-a//x', true],
  ['team-a/..x', true],
  ['team-a', false],
  ['team-ab/x', false],
  ['Team-a/x', false],
  ['team-a/../b', false],
  ['team-a/./x', false],
  [undefined, false],
])('a grant on team-a/ opens %j: %s', (path, opens) => {
  const access = accessOf([{ role: 'manager', connection: 'c', bucket: 'b', prefix: 'team-a/' }]);
  expect(may(access, 'object:read', { connection: 'c', bucket: 'b', path })).toBe(opens);
});

test('a grant on a bucket opens dotted keys, except those that could climb out of it', () => {
  const access = accessOf([{ role: 'viewer', connection: 'c', bucket: 'b' }]);
  const opens = (path) => may(access, 'object:read', { connection: 'c', bucket: 'b', path });
  expect(['dots/../up', '../other/x', 'a/../../other/x', 'a//../../other/x'].map(opens)).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test('a token may do exactly what both its grants and its owner may', () => {
  fc.assert(
    fc.property(grants, fc.boolean(), grants, permission, place, (held, admin, own, wanted, where) => {
      const owner = accessOf(held, admin);
      expect(may(narrowed(owner, own), wanted, where)).toBe(
        may(owner, wanted, where) && may(accessOf(own), wanted, where),
      );
      expect(may(narrowed(owner, own), 'console:manage', where)).toBe(false);
    }),
    seeded,
  );
});

test('whoever may read a key may walk every folder down to it', () => {
  fc.assert(
    fc.property(grants, place, (held, { connection, bucket, path = '' }) => {
      fc.pre(may(accessOf(held), 'object:read', { connection, bucket, path }));
      const folders = [...path.matchAll(/\//g)].map(({ index }) => ({
        connection,
        bucket,
        path: path.slice(0, index + 1),
      }));
      for (const step of [{ connection }, { connection, bucket, path: '' }, ...folders]) {
        expect(may(accessOf(held), 'place:enter', step)).toBe(true);
      }
    }),
    { ...seeded, numRuns: 500 },
  );
});

test('a read-only connection stops an admin’s changes, and nothing else', () => {
  const access = { admin: true, grants: [], readOnly: ['c'] };
  expect(whyForbidden(access, 'object:write', { connection: 'c' })).toMatch(/read-only/);
  expect([
    may(access, 'object:read', { connection: 'c' }),
    may(access, 'console:manage', { connection: 'c' }),
    may(access, 'object:write', { connection: 'd' }),
  ]).toEqual([true, true, true]);
});
