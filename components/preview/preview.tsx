import { EyeOff } from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import { EmptyState } from '@/components/ui/empty-state';
import { SelectField } from '@/components/ui/form/select-field';
import { Loaded } from '@/components/ui/loaded';
import { NoticeStrip } from '@/components/ui/notice';
import { onDemand } from '@/components/ui/on-demand';
import type { ContentSource } from '@/lib/client/content-source';
import { type Content, openContent } from '@/lib/client/preview/open-content';
import type { PreviewKind } from '@/lib/client/preview/preview-kind';
import { EncodingSelect } from './encoding-select';
import { HexView } from './hex-view';
import { MediaView } from './media-view';
import { useContentQuery } from './use-content-query';
import type { ViewProps } from './view-props';

const views: Record<PreviewKind, { label: string; View: ComponentType<ViewProps> }> = {
  image: { label: 'Image', View: MediaView },
  svg: { label: 'Image', View: MediaView },
  audio: { label: 'Audio', View: MediaView },
  video: { label: 'Video', View: MediaView },
  pdf: { label: 'PDF', View: onDemand(async () => (await import('./pdf-view')).PdfView) },
  parquet: { label: 'Parquet', View: onDemand(async () => (await import('./parquet-view')).ParquetView) },
  zip: { label: 'ZIP', View: onDemand(async () => (await import('./formats/zip-view')).ZipView) },
  tar: { label: 'Tar', View: onDemand(async () => (await import('./formats/tar-view')).TarView) },
  workbook: {
    label: 'Workbook',
    View: onDemand(async () => (await import('./formats/workbook-view')).WorkbookView),
  },
  document: {
    label: 'Document',
    View: onDemand(async () => (await import('./formats/document-view')).DocumentView),
  },
  table: { label: 'Table', View: onDemand(async () => (await import('./table-view')).TableView) },
  markdown: { label: 'Markdown', View: onDemand(async () => (await import('./markdown-view')).MarkdownView) },
  json: { label: 'JSON', View: onDemand(async () => (await import('./json-view')).JsonView) },
  'json-lines': {
    label: 'JSON Lines',
    View: onDemand(async () => (await import('./formats/json-lines-view')).JsonLinesView),
  },
  text: { label: 'Text', View: onDemand(async () => (await import('./text-view')).TextView) },
  hex: { label: 'Hex', View: HexView },
};
const textKinds: PreviewKind[] = ['text', 'table', 'json', 'json-lines', 'markdown'];
const zipKinds: PreviewKind[] = ['workbook', 'document'];

function Opened({ content }: { content: Content }): ReactNode {
  const [kind, setKind] = useState(content.kind);
  const [text, setText] = useState(content.text);
  const alternatives: PreviewKind[] = zipKinds.includes(content.kind) ? ['zip'] : text ? textKinds : [];
  const offered = [...new Set([content.kind, ...alternatives, 'hex' as const])];
  // The list of a tar can go on past the bytes that were unpacked at first, and says so itself.
  const notice = kind === 'tar' && content.unpackAll ? undefined : content.truncationNotice;
  const { View } = views[kind];
  const controls = (
    <>
      <div className="w-29 text-content">
        <SelectField
          compact
          label="Show as"
          options={offered.map((value) => ({ value, label: views[value].label }))}
          value={kind}
          onChange={setKind}
        />
      </div>
      {text && textKinds.includes(kind) && (
        <EncodingSelect value={text} onChange={(encoding) => setText({ encoding, certain: true })} />
      )}
    </>
  );
  if (content.size === 0) return <EmptyState icon={EyeOff} text="This file is empty." />;
  return (
    <>
      {notice && <NoticeStrip>{notice}</NoticeStrip>}
      <View content={content} encoding={text?.encoding ?? 'utf-8'} controls={controls} />
    </>
  );
}

/** Previews one version in the view that fits its content. The parent must be a column of fixed height. */
export function Preview({ source }: { source: ContentSource }): ReactNode {
  const content = useContentQuery(source, ['content'], (signal) => openContent(source, signal));
  return (
    <Loaded query={content}>{(opened) => <Opened key={opened.source.revision} content={opened} />}</Loaded>
  );
}
