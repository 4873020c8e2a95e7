import { useEffect, useEffectEvent } from 'react';

/** Handlers by key, such as `Escape`, `/` or `Mod+k`. A handler that returns false leaves the key to the browser. */
export type Shortcuts = Record<string, (() => unknown) | undefined>;

/**
 * Page-wide keyboard shortcuts. They are off while a dialog or menu is open and, unless `whileTyping`, in a text
 * field.
 */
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
