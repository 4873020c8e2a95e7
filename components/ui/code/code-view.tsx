import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from '@codemirror/commands';
import { searchKeymap } from '@codemirror/search';
import type { ChangeSet, Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import { codeSetup, colourAs } from './code-setup';

interface CodeViewProps {
  label: string;
  fileName: string;
  /** The initial text. To show another text, change the component's `key`. */
  text: string | Text;
  /** Without it the text is read-only. */
  onChange?: (changes: ChangeSet, text: Text) => void;
  /** For an excerpt of a file, whose line numbers are unknown. */
  unnumbered?: boolean;
  atEnd?: boolean;
}

export function CodeView({ label, fileName, text, onChange, unnumbered, atEnd }: CodeViewProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const changed = useEffectEvent((changes: ChangeSet, doc: Text) => onChange?.(changes, doc));
  const readOnly = !onChange;
  const create = useEffectEvent(() => {
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: text,
      extensions: [
        codeSetup(label, readOnly),
        unnumbered ? [] : lineNumbers(),
        history(),
        // CodeMirror's default Enter also trims whitespace around the cursor, which would change text that the user
        // did not edit.
        keymap.of([{ key: 'Enter', run: insertNewlineKeepIndent, shift: insertNewlineKeepIndent }]),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        EditorView.updateListener.of(
          (update) => update.docChanged && changed(update.changes, update.state.doc),
        ),
      ],
    });
    if (atEnd)
      view.dispatch({ effects: EditorView.scrollIntoView(view.state.doc.line(view.state.doc.lines).from) });
    colourAs(fileName, view);
    return view;
  });
  useEffect(() => {
    const view = create();
    return () => view.destroy();
  }, [readOnly]);
  return (
    <div className="relative min-h-32 flex-1">
      <div ref={parent} className="absolute inset-0 flex" />
    </div>
  );
}
