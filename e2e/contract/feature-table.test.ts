import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { conditionalWrites } from '@/lib/model/schemas/probe';
import { providerIds } from '@/lib/storage/connection/presets/providers';
import { backEnds } from '../support/back-ends';
import { onEachStorage } from '../support/contract';
import { features } from '../support/features';
import { attemptFeature, expectRefusal } from '../support/refusals';

const page = readFileSync(new URL('../../docs/providers.md', import.meta.url), 'utf8');

/** The first table under a heading, as its cells by the preset id in the column's title and by the row's name. */
function tableUnder(heading: string) {
  const [table] = /^(\|.*\n)+/m.exec(page.slice(page.indexOf(`## ${heading}\n`)));
  const [titles, , ...rows] = table
    .trim()
    .split('\n')
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  const column = (index) => Object.fromEntries(rows.map((row) => [row[0].toLowerCase(), row[index]]));
  return Object.fromEntries(
    titles.slice(1).map((title, index) => [/`(\w+)`/.exec(title)[1], column(index + 1)]),
  );
}

const real = tableUnder('Run on the real server');
const standIns = tableUnder('Run against a stand-in built from its documentation');

test('the tables keep real servers and stand-ins apart, and the page names every preset', () => {
  const names = (isStandIn) =>
    backEnds.filter(({ start }) => Boolean(start) === isStandIn).map(({ name }) => name);
  expect([Object.keys(real), Object.keys(standIns)]).toEqual([names(false), names(true)]);
  expect(providerIds.filter((id) => !page.includes(`\`${id}\``))).toEqual([]);
});

// The probe's own test checks `enforces` against each server.
test.each(backEnds.filter(({ start }) => !start))(
  'the table gives the conditions that $name enforces',
  ({ name, enforces }) => {
    const [unversioned, versioned] = enforces ?? [conditionalWrites.join(), conditionalWrites.join()];
    const cell = (checks) => {
      const isEnforced = (check) => unversioned.includes(check) && (versioned.includes(check) || !versioned);
      return checks.every(isEnforced) ? 'Yes' : 'No';
    };
    expect(real[name]).toMatchObject({
      'conditional put': cell(['put-create', 'put-replace']),
      'conditional upload in parts': cell(['complete-create', 'complete-replace']),
      'conditional copy': cell(['copy-create', 'copy-replace']),
      'conditional delete': cell(['delete-replace']),
    });
  },
);

onEachStorage((stage) => {
  const documented = { ...real, ...standIns }[stage.backEnd.name];
  test.each(features)('the table says truly whether it has %s', async (feature) => {
    expect(documented[feature.toLowerCase()]).toBe(stage.has(feature) ? 'Yes' : 'No');
    if (!stage.has(feature)) return expectRefusal(stage, feature);
    const { reply } = await attemptFeature(stage, feature);
    expect([reply.status < 300, reply.body?.detail]).toEqual([true, undefined]);
  });
});
