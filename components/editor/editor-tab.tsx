import { useQuery } from '@tanstack/react-query';
import { FileX } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { useOpenBucket } from '@/components/bucket/open-bucket';
import { atOnce } from '@/components/ui/at-once';
import { Button } from '@/components/ui/button';
import { Confirm } from '@/components/ui/confirm';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorView } from '@/components/ui/error-view';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { whyPermanent } from '@/lib/client/bucket-words';
import { keyLabel, typedName } from '@/lib/client/key-label';
import type { StoredText, Text } from '@/lib/client/text/stored-text';
import { isProblem } from '@/lib/model/problem';
import { textQuery } from './text-query';
import { useEditor } from './use-editor';

const lineEndNames = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

function formatLine({ format, gzip }: Text): string {
  return [
    format.bom ? 'UTF-8 with BOM' : 'UTF-8',
    lineEndNames[format.lineEnd],
    ...(gzip ? ['gzip'] : []),
  ].join(' · ');
}

function conflictText(stored: StoredText): string {
  if (stored.state === 'absent') return 'This file was deleted after you opened it. Your draft is kept.';
  const kept = 'This file changed after you opened it. Nothing was overwritten, and your draft is kept.';
  return stored.state === 'text'
    ? `${kept} Copy what you need from the stored text, then choose.`
    : `${kept} ${stored.reason}`;
}

interface PaneProps {
  label: string;
  showLabel: boolean;
  value: string;
  /** Without it the text is read-only. */
  onChange?: (text: string) => void;
}

function Pane({ label, showLabel, value, onChange }: PaneProps): ReactNode {
  const id = useId();
  return (
    <div className="flex min-h-32 min-w-0 flex-1 flex-col">
      <label htmlFor={id} className={showLabel ? 'border-y bg-sunken px-4 py-1.5 eyebrow' : 'sr-only'}>
        {label}
      </label>
      <textarea
        id={id}
        value={value}
        readOnly={!onChange}
        wrap="off"
        spellCheck={false}
        autoCapitalize="none"
        autoCorrect="off"
        onChange={(event) => onChange?.(event.target.value)}
        className="flex-1 resize-none px-4 py-3 font-mono text-[13px] leading-5 [tab-size:4] -outline-offset-1 read-only:text-secondary focus-visible:outline-1"
      />
    </div>
  );
}

function Editor({ objectKey: key, stored }: { objectKey: string; stored: StoredText }): ReactNode {
  const { bucket, details, cannot } = useOpenBucket();
  const { working, dirty, conflict, survivesReload, type, discard, save } = useEditor(key, stored);
  const [confirming, setConfirming] = useState<'discard' | 'replace'>();
  if (!working) {
    return (
      <EmptyState
        icon={FileX}
        text={stored.state === 'refused' ? stored.reason : 'There is no current object to edit.'}
      />
    );
  }
  const cannotWrite = cannot('object:write', key);
  const permanent = whyPermanent(details);
  const replacing = conflict && stored.state !== 'absent';
  const cannotSave =
    cannotWrite ??
    (conflict ? 'Choose above what becomes of your draft.' : dirty ? undefined : 'Nothing has changed.');
  const stopConfirming = (): void => setConfirming(undefined);
  const discardButton = (
    <Button small onClick={() => setConfirming('discard')}>
      Discard draft
    </Button>
  );

  return (
    <div
      className="flex flex-1 flex-col"
      onKeyDown={(event) => {
        if (event.key !== 's' || !(event.metaKey || event.ctrlKey)) return;
        event.preventDefault();
        if (!cannotSave && !save.isPending) save.mutate();
      }}
    >
      <div className="grid grid-cols-1 gap-2 p-3 empty:hidden">
        {conflict && (
          <Notice tone="notice" alert>
            {conflictText(stored)}
            {/* Away from Save, so that a double click on it cannot replace the other text. */}
            <div className="mt-2 flex flex-wrap gap-2">
              <Button
                small
                blockedBy={cannotWrite}
                pending={save.isPending}
                onClick={() => (replacing && permanent ? setConfirming('replace') : save.mutate())}
              >
                {replacing ? 'Replace with my draft' : 'Create it again'}
              </Button>
              {discardButton}
            </div>
          </Notice>
        )}
        {save.error && dirty && !(conflict && isProblem(save.error, 'stale')) && (
          <ErrorView error={save.error} />
        )}
        {!survivesReload && (
          <Notice tone="notice">This browser has no room for the draft. Save before you reload.</Notice>
        )}
      </div>
      <div className="flex flex-1 flex-col @3xl:flex-row @3xl:divide-x">
        {conflict && stored.state === 'text' && <Pane label="Stored now" showLabel value={stored.text} />}
        <Pane
          label={conflict ? 'Your draft' : 'Text'}
          showLabel={conflict}
          value={working.text}
          onChange={cannotWrite ? undefined : type}
        />
      </div>
      {permanent && dirty && (
        <p className="border-t bg-notice-soft px-4 py-1.5 text-xs text-notice">{permanent}</p>
      )}
      <div className="flex flex-wrap items-center justify-end gap-2 border-t py-2 pr-3 pl-4">
        <p className="mr-auto text-xs text-muted">
          {formatLine(working)}
          {dirty && <span className="font-medium text-notice"> · Not saved</span>}
        </p>
        {dirty && !conflict && discardButton}
        <Button
          small
          tone="primary"
          blockedBy={cannotSave}
          pending={save.isPending && !conflict}
          onClick={() => save.mutate()}
        >
          Save
        </Button>
      </div>
      {confirming === 'discard' && (
        <Confirm
          title="Discard your draft?"
          description="What you typed is dropped, and the stored file stays as it is."
          action="Discard"
          mutation={atOnce(discard)}
          onClose={stopConfirming}
        />
      )}
      {confirming === 'replace' && (
        <Confirm
          title={`Replace the stored ${keyLabel(key)} for good?`}
          description={permanent}
          typed={typedName(key, bucket.bucket)}
          action="Replace"
          mutation={atOnce(save.mutate)}
          onClose={stopConfirming}
        />
      )}
    </div>
  );
}

export function EditorTab({ objectKey }: { objectKey: string }): ReactNode {
  const text = useQuery(textQuery(useOpenBucket().bucket, objectKey));
  return <Loaded query={text}>{(stored) => <Editor objectKey={objectKey} stored={stored} />}</Loaded>;
}
