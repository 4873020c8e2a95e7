import type { ReactNode } from 'react';
import { attributePairs } from '@/components/details/attribute-pairs';
import { Section } from '@/components/ui/layout/facts';
import { count } from '@/lib/model/count';
import { visibleText } from '@/lib/model/keys';
import { changeFrom } from '@/lib/model/objects/merge-values';
import type { ObjectDetails } from '@/lib/model/schemas/object';

const factsOf = (object: ObjectDetails): Record<string, string> =>
  Object.fromEntries([['Size', count(object.size, 'byte')], ...attributePairs(object)]);

function Value({ text, tint }: { text: string | undefined; tint: string }): ReactNode {
  return (
    <td className="py-1 pr-3">
      {text === undefined ? (
        <span className="text-muted">not set</span>
      ) : (
        <span className={`rounded-sm px-1 ${tint}`}>{visibleText(text)}</span>
      )}
    </td>
  );
}

export function AttributeChanges({
  before,
  after,
}: {
  before: ObjectDetails;
  after: ObjectDetails;
}): ReactNode {
  const [old, now] = [factsOf(before), factsOf(after)];
  const changed = Object.keys(changeFrom(old, now) ?? {});
  return (
    <Section title="Headers, metadata and tags">
      {changed.length === 0 ? (
        <p className="text-[13px] text-muted">They are the same.</p>
      ) : (
        <table
          aria-label="Changed details"
          className="w-full max-w-3xl table-fixed text-left text-[13px] wrap-anywhere"
        >
          <thead className="sr-only">
            <tr>
              <th>Detail</th>
              <th>Before</th>
              <th>After</th>
            </tr>
          </thead>
          <tbody className="align-top">
            {changed.map((name) => (
              <tr key={name}>
                <th scope="row" className="py-1 pr-3 font-normal text-muted">
                  {visibleText(name)}
                </th>
                <Value text={old[name]} tint="bg-danger-soft" />
                <Value text={now[name]} tint="bg-accent-soft" />
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {(before.tags === null || after.tags === null) && (
        <p className="text-xs text-muted">Storage denies reading tags, so they are not compared.</p>
      )}
    </Section>
  );
}
