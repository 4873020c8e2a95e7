import { MergeView } from '@codemirror/merge';
import { EditorView, lineNumbers } from '@codemirror/view';
import { type ReactNode, useEffect, useRef } from 'react';
import { codeSetup, colourAs } from './code-setup';

interface CodeDiffProps {
  fileName: string;
  before: string;
  after: string;
  labels: [before: string, after: string];
}

/** Two texts side by side, with what is the same folded away. */
export function CodeDiff({ fileName, before, after, labels: [left, right] }: CodeDiffProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const shared = [lineNumbers(), EditorView.lineWrapping];
    const view = new MergeView({
      parent: parent.current ?? undefined,
      a: { doc: before, extensions: [codeSetup(left, true), shared] },
      b: { doc: after, extensions: [codeSetup(right, true), shared] },
      collapseUnchanged: { margin: 3, minSize: 6 },
      diffConfig: { scanLimit: 20_000, timeout: 2000 },
    });
    for (const side of [view.a, view.b]) colourAs(fileName, side);
    return () => view.destroy();
  }, [fileName, before, after, left, right]);
  return <div ref={parent} className="border-y [&_.cm-mergeViewEditor+.cm-mergeViewEditor]:border-l" />;
}
