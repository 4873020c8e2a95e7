import { closedPanel, intoFolder, useOpenBucket } from '@/components/context/open-bucket';
import type { SelectionState } from '@/components/selection/use-selection';
import { useShortcuts } from '@/components/ui/use-shortcuts';
import { parentOf } from '@/lib/model/keys';

const focus = (selector: string): void => document.querySelector<HTMLElement>(`#page ${selector}`)?.focus();

/** Keyboard shortcuts for the whole folder. `EntryLink` handles those for one row. */
export function useFolderShortcuts({
  selection,
  allLoaded,
  selectLoaded,
  selectEverything,
  clear,
}: SelectionState): void {
  const { view, go } = useOpenBucket();
  const inPanel = (): boolean => Boolean(document.activeElement?.closest('[data-panel]'));
  const intoList = (): unknown => !inPanel() && focus('.row-link');
  useShortcuts({
    ArrowDown: intoList,
    ArrowUp: intoList,
    Backspace: () => !inPanel() && view.prefix !== '' && go(intoFolder(parentOf(view.prefix))),
    '/': () => focus('[type=search]'),
    'Mod+a': () => !inPanel() && (allLoaded && !view.filter ? selectEverything() : selectLoaded()),
    Escape: () => (selection ? clear() : view.key !== undefined && go(closedPanel)),
  });
}
