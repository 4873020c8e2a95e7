import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ErrorView } from '@/components/ui/error-view';
import { Notice } from '@/components/ui/notice';
import { sizeText } from '@/components/ui/size';
import { useAutoPaging } from '@/components/ui/table/paging';
import { count } from '@/lib/model/count';
import type { LifecycleEffect } from '@/lib/model/schemas/setting';
import { coversBucket, removesData } from '@/lib/model/settings/lifecycle-rule';
import type { Rule } from '@/lib/model/settings/shapes';
import type { SettingPlace } from './form-props';
import { ruleSentences } from './labels';
import { lifecyclePreviewQuery } from './queries';

const actions: Record<LifecycleEffect['action'], [verb: string, noun: string]> = {
  expire: ['Expires', 'object'],
  'delete-old': ['Deletes', 'old version'],
  'remove-marker': ['Removes', 'delete marker'],
  move: ['Moves', 'version'],
  abort: ['Aborts', 'upload'],
};

/** What a rule would do to existing objects. It keeps counting while it is mounted. */
export function RulePreview({
  place: { bucket, details },
  rule,
}: {
  place: SettingPlace;
  rule: Rule;
}): ReactNode {
  const preview = useInfiniteQuery(lifecyclePreviewQuery(bucket, rule));
  const { data, error, hasNextPage, isPending, fetchNextPage } = preview;
  useAutoPaging(preview);
  const pages = data?.pages ?? [];
  const lines = Object.entries(actions).flatMap(([action, [verb, noun]]) => {
    const effects = pages.flatMap(({ entries }) => entries.filter((entry) => entry.action === action));
    const amount = (due: 'now' | 'later'): string => {
      const sum = (field: 'count' | 'bytes'): number =>
        effects.reduce((total, effect) => total + effect[due][field], 0);
      return `${count(sum('count'), noun)} (${sizeText(sum('bytes'))})`;
    };
    return effects.length === 0
      ? []
      : `${verb} ${amount('now')} immediately, and ${amount('later')} when they are due.`;
  });
  const examined = count(
    pages.reduce((sum, page) => sum + page.examined, 0),
    'version',
  );
  return (
    <Notice tone={removesData(rule) ? (coversBucket(rule) ? 'danger' : 'notice') : 'neutral'}>
      <p>
        <strong className="font-medium">{rule.ID ?? 'A new rule'}.</strong>{' '}
        {ruleSentences(rule, details.versioning === 'enabled').join(' ')}
      </p>
      <div role="status" className="mt-1 font-medium">
        {lines.map((line) => (
          <p key={line}>{line}</p>
        ))}
        <p className="font-normal text-secondary">
          {isPending || hasNextPage
            ? `${error ? 'Counting stopped' : 'Still counting'}. Checked ${examined} so far.`
            : `${lines.length === 0 ? 'This rule affects no existing object. ' : ''}Checked ${examined}.${details.objectLock === 'enabled' ? ' Locked versions are counted, but are kept while they are locked.' : ''}`}
        </p>
      </div>
      {error && <ErrorView error={error} onRetry={fetchNextPage} />}
    </Notice>
  );
}
