import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { onDemand } from '@/components/ui/on-demand';
import { useShortcuts } from '@/components/ui/use-shortcuts';

const CommandMenu = onDemand(async () => (await import('./command-menu')).CommandMenu, null);
const ShortcutsDialog = onDemand(async () => (await import('./shortcuts-dialog')).ShortcutsDialog, null);

/** The button and the keyboard shortcuts that open the command menu and the list of shortcuts. */
export function CommandsButton(): ReactNode {
  const [shown, setShown] = useState<'menu' | 'help'>();
  useShortcuts({ 'Mod+k': () => setShown('menu') }, true);
  useShortcuts({ '?': () => setShown('help') });
  const close = (): void => setShown(undefined);
  return (
    <>
      <Button
        tone="quiet"
        icon={Search}
        label="Command menu (Ctrl+K or ⌘K)"
        aria-keyshortcuts="Control+K Meta+K"
        className="ml-auto"
        onClick={() => setShown('menu')}
      />
      {shown === 'menu' && <CommandMenu onClose={close} onHelp={() => setShown('help')} />}
      {shown === 'help' && <ShortcutsDialog onClose={close} />}
    </>
  );
}
