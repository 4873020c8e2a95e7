import { useEffect, useEffectEvent } from 'react';

/** By key, as in `Escape`, `/` or `Mod+k`. One that answers false leaves the key to the browser. */
export type Shortcuts = Record<string, (() => unknown) | undefined>;

/** Keys for the whole page. They rest while a dialog or menu is open and, unless `whileTyping`, in a text field. */
export function useShortcuts(shortcuts: Shortcuts, whileTyping = false): void {
  const pressed = useEffectEvent((event: KeyboardEvent) => {
    const { key, target, metaKey, ctrlKey, altKey, defaultPrevented, isComposing } = event;
    const act = shortcuts[metaKey || ctrlKey ? `Mod+${key}` : key];
    if (!act || altKey || defaultPrevented || isComposing || !(target instanceof Element)) return;
    if (document.querySelector('[role=dialog], [role=menu]')) return;
    if (
      !whileTyping &&
      target.closest('input:not([type=checkbox]), textarea, select, [role=textbox], video, audio')
    )
      return;
    if (act() !== false) event.preventDefault();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => pressed(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}
