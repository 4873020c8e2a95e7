import { useQuery } from '@tanstack/react-query';
import { FileX } from 'lucide-react';
import { type ReactNode, useId, useMemo, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { whyPermanent } from '@/components/context/labels';
import { useOpenBucket } from '@/components/context/open-bucket';
import { objectQuery } from '@/components/context/queries';
import { whatNewVersionLoses } from '@/components/context/what-a-change-keeps';
import { EncodingSelect } from '@/components/preview/encoding-select';
import { Button } from '@/components/ui/button';
import { CodeView } from '@/components/ui/code/code-view';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorView } from '@/components/ui/error-view';
import { localSubmit } from '@/components/ui/form/local-submit';
import { StatusBar } from '@/components/ui/layout/status-bar';
import { Loaded } from '@/components/ui/loaded';
import { Notice, NoticeStrip } from '@/components/ui/notice';
import { Confirm } from '@/components/ui/overlay/confirm';
import { useNow } from '@/components/ui/use-now';
import { type Draft, Drafts } from '@/lib/client/text/drafts';
import type { BaseText, StoredText } from '@/lib/client/text/stored-text';
import { formatOf } from '@/lib/client/text/text-file';
import { isProblem } from '@/lib/model/problem';
import { ConfirmReplace } from './confirm-replace';
import { Conflict } from './conflict';
import { EarlierVersionNotice } from './earlier-version-notice';
import { draftQuery, textQuery } from './text-queries';
import { useEditor } from './use-editor';
import { useStoredChange } from './use-stored-change';

function formatLine(base: BaseText): string {
  if (!base.object) return 'New file';
  const { bom, lineEnds } = formatOf(base);
  return [bom && 'BOM', lineEnds.join(' and '), base.gzip && 'gzip'].filter(Boolean).join(' · ');
}

interface EditorProps {
  objectKey: string;
  stored: StoredText;
  drafts: Drafts;
  draft?: Draft;
}

function Editor({ objectKey: key, stored, drafts, draft }: EditorProps): ReactNode {
  const { bucket, details, whyNotAllowed } = useOpenBucket();
  const [object, now] = [useQuery(objectQuery(bucket, { key })).data, useNow()];
  const loses = object && whatNewVersionLoses(object, details, now);
  const editing = useEditor(key, stored, drafts, draft);
  const { working, editorKey, dirty, conflict, survivesReload, type, readAs, discard, save } = editing;
  const outdated = useStoredChange(key, !dirty && !save.isPending);
  const [discarding, setDiscarding] = useState(false);
  const format = useMemo(() => formatLine(working.base), [working.base]);
  if (stored.state === 'refused' && !dirty) return <EmptyState icon={FileX} text={stored.reason} />;
  const cannotWrite = whyNotAllowed('object:write', key);
  const creating = stored.state === 'absent';
  const permanent = dirty && !creating && whyPermanent(details);
  const cannotSave = cannotWrite ?? (dirty || creating ? undefined : 'Nothing has changed.');
  const discardButton = (
    <Button small onClick={() => setDiscarding(true)}>
      Discard draft
    </Button>
  );
  return (
    <div
      className="flex min-h-0 flex-1 flex-col"
      onKeyDown={(event) => {
        if (event.key !== 's' || !(event.metaKey || event.ctrlKey)) return;
        event.preventDefault();
        if (!cannotSave && !conflict && !save.isPending && !editing.confirming) save.mutate(working);
      }}
    >
      <div className="grid grid-cols-1 gap-2 p-3 empty:hidden">
        {save.error && (dirty || creating) && !isProblem(save.error, 'stale') && (
          <ErrorView error={save.error} />
        )}
        {!survivesReload && (
          <Notice tone="notice">This browser has no room for the draft. Save before you reload.</Notice>
        )}
      </div>
      {conflict ? (
        <Conflict
          key={stored.revision}
          objectKey={key}
          stored={stored}
          editing={editing}
          discardButton={discardButton}
        />
      ) : (
        <>
          <CodeView
            key={editorKey}
            label="Text"
            fileName={key}
            text={working.text}
            onChange={cannotWrite ? undefined : type}
          />
          {outdated && !save.isPending && (
            <NoticeStrip>
              This file has changed in storage since this text was read.
              {dirty && ' When you save, you can compare the changes before anything is overwritten.'}
            </NoticeStrip>
          )}
          {loses && !cannotWrite && <NoticeStrip>{loses}</NoticeStrip>}
          {permanent && <NoticeStrip>{permanent}</NoticeStrip>}
          <StatusBar>
            <EncodingSelect value={working.base} onChange={readAs} />
            <p className="mr-auto">
              {format} {dirty && <span className="ml-1 font-medium text-notice">Not saved</span>}
            </p>
            {dirty && discardButton}
            <Button
              small
              tone="primary"
              blockedBy={cannotSave}
              pending={save.isPending}
              onClick={() => save.mutate(working)}
            >
              Save
            </Button>
          </StatusBar>
        </>
      )}
      {editing.confirming && (
        <ConfirmReplace
          objectKey={key}
          onReplace={() => save.mutate(working)}
          onClose={editing.stopConfirming}
        />
      )}
      {discarding && (
        <Confirm
          title="Discard your draft?"
          description="Your unsaved changes will be lost. The stored file does not change."
          action="Discard"
          mutation={localSubmit(discard)}
          onClose={() => setDiscarding(false)}
        />
      )}
    </div>
  );
}

export function EditorTab({ objectKey }: { objectKey: string }): ReactNode {
  const { bucket } = useOpenBucket();
  const { id } = useMe();
  const [drafts] = useState(() => new Drafts(id, bucket, objectKey));
  const text = useQuery(textQuery(bucket, objectKey));
  const kept = useQuery(draftQuery(drafts, useId()));
  return (
    <>
      <EarlierVersionNotice objectKey={objectKey} />
      <Loaded query={text}>
        {(stored) => (
          <Loaded query={kept}>
            {({ draft }) => <Editor objectKey={objectKey} stored={stored} drafts={drafts} draft={draft} />}
          </Loaded>
        )}
      </Loaded>
    </>
  );
}
