import { useInfiniteQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Item, Items } from '@/components/ui/layout/items';
import { Loaded } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import { visibleText } from '@/lib/model/keys';
import { type SettingName, type SettingValue, whyNotRemovable } from '@/lib/model/settings/names';
import type { SettingPlace } from './form-props';
import { settingHistoryQuery } from './queries';

interface SettingHistoryProps {
  place: SettingPlace;
  name: SettingName;
  pending: boolean;
  blockedBy: string | undefined;
  onRevert: (before: SettingValue | null) => void;
}

export function SettingHistory({
  place,
  name,
  pending,
  blockedBy,
  onRevert,
}: SettingHistoryProps): ReactNode {
  const history = useInfiniteQuery(settingHistoryQuery(place.bucket, name, pending));
  return (
    <div data-padded className="mt-4 grid grid-cols-1 gap-2">
      <h3 className="eyebrow">History</h3>
      <Loaded query={history}>
        {(changes) => (
          <Items label="History" empty="Nobody has changed this setting through Strata.">
            {changes.map(({ id, time, actor, before, after, unconfirmed, warning }) => (
              <Item
                key={id}
                icon={History}
                title={`${!before ? 'Set' : after ? 'Changed' : 'Removed'} by ${visibleText(actor)}`}
                note={
                  <>
                    <Time value={time} exact />
                    {unconfirmed && ' · Storage has not confirmed this change.'}
                    {warning && ` · ${warning}`}
                  </>
                }
              >
                <Button
                  small
                  blockedBy={blockedBy ?? (before ? undefined : whyNotRemovable(name))}
                  onClick={() => onRevert(before)}
                >
                  Revert this change
                </Button>
              </Item>
            ))}
          </Items>
        )}
      </Loaded>
      {history.hasNextPage && (
        <Button onClick={() => void history.fetchNextPage()}>Show older changes</Button>
      )}
    </div>
  );
}
