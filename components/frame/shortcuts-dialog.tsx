import type { ReactNode } from 'react';
import { Dialog } from '@/components/ui/overlay/dialog';

const shortcuts = [
  ['↑ ↓', 'Move between rows. Hold Shift to select them'],
  ['Enter', 'Open the row'],
  ['Space', 'Preview the row'],
  ['X', 'Select the row'],
  ['Backspace', 'Go to the parent folder'],
  ['/', 'Filter the folder'],
  ['G', 'Type a path'],
  ['Mod+A', 'Select the loaded rows. Press again to select the whole folder'],
  ['Esc', 'Clear the selection, or close the panel'],
  ['Mod+S', 'Save, in the editor'],
  ['Mod+K', 'Open the command menu'],
  ['?', 'Show this list'],
] as const;

export function ShortcutsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const mod = /Mac|iP/.test(navigator.userAgent) ? '⌘' : 'Ctrl+';
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <dl className="grid grid-cols-[auto_1fr] items-baseline gap-x-4 gap-y-2 text-[13px]">
        {shortcuts.map(([keys, effect]) => (
          <div key={keys} className="contents">
            <dt className="text-right">
              <kbd className="rounded-sm border bg-sunken px-1.5 py-0.5 font-mono text-xs">
                {keys.replace('Mod+', mod)}
              </kbd>
            </dt>
            <dd className="text-secondary">{effect}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
