import { FormatError } from '../../format-error';
import type { Readable } from '../ranges';
import { openOfficePackage } from './office-package';

export interface DocumentText {
  text: string;
  notices: string[];
}

const maxCharacters = 500_000;

/** Deleted and moved text, tab stops, and the second copy of a text box that older programs read. */
const skipped = new Set(['del', 'moveFrom', 'tabs', 'Fallback', 'rt']);
const trackedChanges = new Set(['ins', 'del', 'moveFrom', 'moveTo']);
const characters = new Map([
  ['tab', '\t'],
  ['ptab', '\t'],
  ['br', '\n'],
  ['cr', '\n'],
  ['noBreakHyphen', '\u2011'],
  // The meaning of such a character depends on a symbol font.
  ['sym', '\uFFFD'],
]);

/** The body of a `.docx` file, with a line for each paragraph or table row and a tab between cells. */
export async function readDocument(file: Readable, signal?: AbortSignal): Promise<DocumentText> {
  const parts = await openOfficePackage(file);
  let text = '';
  // What ends a paragraph depends on whether a cell or a row ends with it, so it is added only before the next text.
  let separator = '';
  let [skipDepth, cellDepth] = [0, 0];
  let [isInText, hasBody, hasChanges] = [false, false, false];
  const add = (piece: string): void => {
    text += separator + piece;
    separator = '';
  };
  const isWhole = await parts.visit(
    parts.mainPart,
    {
      open(name) {
        hasBody ||= name === 'body';
        hasChanges ||= trackedChanges.has(name);
        if (skipDepth > 0 || skipped.has(name)) return void skipDepth++;
        isInText = name === 't';
        if (name === 'tc') cellDepth++;
        if (name === 'p' || characters.has(name)) add(characters.get(name) ?? '');
      },
      text(piece) {
        if (isInText) add(piece);
      },
      close(name) {
        if (skipDepth > 0) return void skipDepth--;
        isInText = false;
        if (name === 'p') separator = cellDepth > 0 ? ' ' : '\n';
        if (name === 'tr') separator = '\n';
        if (name !== 'tc') return;
        cellDepth--;
        separator = '\t';
      },
      isDone: () => text.length > maxCharacters,
    },
    signal,
  );
  if (!hasBody) throw new FormatError('This file has no document body, so it is not a Word document.');
  const notices = [
    !isWhole && 'This document is too long to show completely. This is its start.',
    hasChanges && 'This document has tracked changes. The text is shown as if they were all accepted.',
  ];
  return { text: text.slice(0, maxCharacters), notices: notices.filter((notice) => notice !== false) };
}
