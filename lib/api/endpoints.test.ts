import { expect, test } from 'vitest';
import { stepKinds } from '@/lib/jobs/records/steps';
import { actionsIn } from '@/lib/model/audit-actions';
import { type AuditCategory, auditCategories } from '@/lib/model/schemas/audit';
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

/** Written apart from the action table. The first pattern that matches decides. */
const expectedCategories: [AuditCategory, RegExp][] = [
  ['deletes', /^(object\.(delete|expire)|bucket\.delete|upload\.abort|job\.row\.(delete|purge|abort))$/],
  ['uploads', /^(object\.write|upload\..*|relay\.part|visit\.(.*-upload|send-part))$/],
  ['download', /^(archive\..*|(object|relay|visit)\.download|visit\.(fetch|view))$/],
  ['protection', /^(object\.(legal-hold|(clear-)?retention)|protection\..*|job\.row\.lock)$/],
  [
    'changes',
    /^(object\.(edit-.*|restore|undelete|thaw)|edit-lock\.(take|renew|release)|job\.row\.(copy|edit|retag|unmark))$/,
  ],
  ['sharing', /^(object\.presign$|share\.|visit\.)/],
  ['jobs', /^job\.(?!row\.)/],
  ['settings', /^(setting\.|bucket\.(create|allow-uploads|probe))/],
  ['monitoring', /^(index|watch|alert)\./],
  ['browsing', /^((object|bucket|search|edit-lock)\.|me\..*favourite)/],
  ['sign-in', /^(session|setup|me|password-link)\./],
  ['access', /^(user|group|grant|token)\./],
  ['administration', /^(audit|connection|provider|rule|webhook|local-store)\./],
];

test('every route and every job step is in the right category of the audit log, and in no other', () => {
  const steps = [...Object.keys(stepKinds), 'retag'].map((step) => `job.row.${step}`);
  const actions = new Set([
    ...routes.map(({ declaration }) => declaration.action),
    ...steps,
    ...auditCategories.flatMap(actionsIn),
  ]);
  for (const action of actions) {
    const expected = expectedCategories.find(([, pattern]) => pattern.test(action))?.[0];
    expect(
      auditCategories.filter((category) => actionsIn(category).includes(action)),
      action,
    ).toEqual([expected]);
  }
});
