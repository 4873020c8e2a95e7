import { MergeView, unifiedMergeView } from '@codemirror/merge';
import type { Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { type ReactNode, useEffect, useRef } from 'react';
import { useWidth } from '../use-width';
import { codeSetup, colourAs } from './code-setup';

interface CodeDiffProps {
  fileName: string;
  before: string;
  after: string;
  labels: [before: string, after: string];
}

const comparing = {
  collapseUnchanged: { margin: 3, minSize: 6 },
  diffConfig: { scanLimit: 20_000, timeout: 2000 },
};
const minWidthForTwoColumns = 560;

/** Two texts side by side, or in one column if the space is narrow. Unchanged lines are collapsed. */
export function CodeDiff({ fileName, before, after, labels: [left, right] }: CodeDiffProps): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [measured, width] = useWidth();
  const columns = width === 0 ? undefined : width < minWidthForTwoColumns ? 1 : 2;
  useEffect(() => {
    if (!columns || !box.current) return undefined;
    const parent = box.current;
    const side = (label: string): Extension => [
      codeSetup(label, true),
      lineNumbers(),
      EditorView.lineWrapping,
    ];
    const view =
      columns === 1
        ? new EditorView({
            parent,
            doc: after,
            extensions: [
              side(right),
              unifiedMergeView({ original: before, mergeControls: false, ...comparing }),
            ],
          })
        : new MergeView({
            parent,
            a: { doc: before, extensions: side(left) },
            b: { doc: after, extensions: side(right) },
            ...comparing,
          });
    for (const editor of view instanceof MergeView ? [view.a, view.b] : [view]) colourAs(fileName, editor);
    return () => view.destroy();
  }, [fileName, before, after, left, right, columns]);
  return (
    <div ref={measured} className="border-y [&_.cm-mergeViewEditor+.cm-mergeViewEditor]:border-l">
      <div ref={box} />
    </div>
  );
}
