import { HighlightStyle, LanguageDescription, syntaxHighlighting } from '@codemirror/language';
import { languages } from '@codemirror/language-data';
import { EditorState, type Extension, StateEffect } from '@codemirror/state';
import { EditorView, highlightSpecialChars } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const tint = (token: string, percent: number): string =>
  `color-mix(in srgb, var(--${token}) ${percent}%, transparent)`;

const theme = EditorView.theme({
  '&': { flex: '1', minWidth: '0', fontSize: '13px', backgroundColor: 'transparent' },
  '&.cm-focused': { outline: '1px solid var(--accent)', outlineOffset: '-1px' },
  '.cm-scroller': { fontFamily: 'var(--font-geist-mono), ui-monospace, monospace', lineHeight: '20px' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--content)' },
  '.cm-line': { padding: '0 12px' },
  '.cm-gutters': {
    backgroundColor: 'var(--surface-sunken)',
    color: 'var(--content-muted)',
    borderColor: 'var(--stroke)',
  },
  '.cm-lineNumbers .cm-gutterElement': { padding: '0 8px 0 12px', fontSize: '12px' },
  '.cm-specialChar': { color: 'var(--danger)' },
  '.cm-panels': { backgroundColor: 'var(--surface-sunken)', color: 'inherit', borderColor: 'var(--stroke)' },
  '.cm-textfield, .cm-button': {
    background: 'var(--surface)',
    border: '1px solid var(--stroke-field)',
    borderRadius: '5px',
    fontSize: '12px',
  },
  '.cm-searchMatch': { backgroundColor: tint('notice', 25) },
  '&.cm-merge-a .cm-changedLine, &.cm-merge-b .cm-deletedChunk': { backgroundColor: 'var(--danger-soft)' },
  '&.cm-merge-b .cm-changedLine': { backgroundColor: 'var(--accent-soft)' },
  '&.cm-merge-a .cm-changedText, &.cm-merge-b .cm-deletedChunk .cm-deletedText': {
    background: tint('danger', 16),
    textDecoration: 'none',
  },
  '&.cm-merge-b .cm-changedText': { background: tint('accent', 16), textDecoration: 'none' },
  // Syntax colours have too little contrast on the darker background.
  '.cm-changedText, .cm-changedText *, .cm-deletedText, .cm-deletedText *': {
    color: 'var(--content) !important',
  },
  '&.cm-merge-a .cm-changedLineGutter, &.cm-merge-b .cm-deletedLineGutter': { background: 'var(--danger)' },
  '&.cm-merge-b .cm-changedLineGutter': { background: 'var(--accent)' },
  '.cm-deletedChunk': { paddingLeft: '12px' },
  // Few fonts have the symbol that CodeMirror puts here.
  '.cm-collapsedLines:before, .cm-collapsedLines:after': { content: 'none' },
  '.cm-collapsedLines': { background: 'var(--surface-sunken)', color: 'var(--content-muted)' },
});

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName, tags.operatorKeyword, tags.link], color: 'var(--code-keyword)' },
  { tag: [tags.string, tags.regexp, tags.inserted], color: 'var(--accent)' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom], color: 'var(--notice)' },
  {
    tag: [tags.propertyName, tags.attributeName, tags.typeName, tags.definition(tags.variableName)],
    color: 'var(--code-name)',
  },
  { tag: [tags.comment, tags.meta], color: 'var(--content-muted)' },
  { tag: [tags.deleted, tags.invalid], color: 'var(--danger)' },
  { tag: [tags.heading, tags.strong], fontWeight: '600' },
  { tag: tags.emphasis, fontStyle: 'italic' },
]);

/** The extensions that all code views share. A read-only view is still focusable, for selecting and searching. */
export function codeSetup(label: string, readOnly: boolean): Extension {
  return [
    theme,
    syntaxHighlighting(colours),
    highlightSpecialChars(),
    EditorState.readOnly.of(readOnly),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}

/** Loads the language that the file's name suggests. Without it, the text is just plain. */
export function colourAs(fileName: string, view: EditorView): void {
  LanguageDescription.matchFilename(languages, fileName.replace(/^.*\/|\.gz$/gs, ''))
    ?.load()
    .then(({ language }) => view.dispatch({ effects: StateEffect.appendConfig.of(language.extension) }))
    .catch(() => undefined);
}
