import { Ellipsis, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { rowsLabel, whyTooMany } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { Button } from '@/components/ui/button';
import { Menu } from '@/components/ui/overlay/menu';
import { ActionItems } from './action-items';
import { actionsFor } from './selection-actions';
import type { SelectionState } from './use-selection';
import type { BeginAction } from './use-selection-action';

/** Covers its positioned parent, so that the list below does not move. */
export function SelectionBar({
  selecting,
  onAction,
}: {
  selecting: Pick<SelectionState, 'selection' | 'clear'> & Partial<SelectionState>;
  onAction: BeginAction;
}): ReactNode {
  const open = useOpenBucket();
  const { selection, allLoaded, selectEverything, clear } = selecting;
  if (!selection) return null;
  const { prefix, rows, except } = selection;
  const { buttons, more } = actionsFor(open);
  const everything = `in this ${prefix ? 'folder' : 'bucket'}`;
  return (
    <div
      role="group"
      aria-label="Selection"
      className="absolute inset-0 flex content-center items-center gap-x-4 gap-y-1 overflow-x-auto bg-accent-soft pr-4 pl-2.5 @max-xl:flex-wrap"
    >
      <div className="mr-auto flex min-w-0 items-center gap-2 @max-xl:w-full">
        <Button tone="quiet" small icon={X} label="Clear the selection" onClick={clear} />
        <p role="status" className="truncate text-[13px] font-medium">
          {rows === 'everything'
            ? `Everything ${everything}${except ? ` except ${rowsLabel(except)}` : ''}`
            : `${rows.length.toLocaleString('en')} selected`}
        </p>
        {/* A filter hides part of the folder, which would be selected without being shown. */}
        {allLoaded && rows !== 'everything' && !open.view.filter && (
          <Button tone="quiet" small className="text-accent!" onClick={selectEverything}>
            Select everything {everything}
          </Button>
        )}
      </div>
      <div className="flex gap-2 pl-1.5">
        {buttons.map((action) => (
          <Button
            key={action.label}
            small
            icon={action.icon}
            once
            blockedBy={action.whyNot(selection, open) ?? whyTooMany(selection)}
            onClick={() => onAction(action, selection)}
          >
            {action.label}
          </Button>
        ))}
        {more.length > 0 && (
          <Menu
            trigger={
              <Button small icon={Ellipsis}>
                More
              </Button>
            }
          >
            <ActionItems actions={more} selection={selection} onAction={onAction} />
          </Menu>
        )}
      </div>
    </div>
  );
}
