const endings = {
  Images: 'jpg jpeg png gif webp avif heic svg tif tiff bmp ico raw cr2 nef dng psd',
  Video: 'mp4 m4v mov mkv webm avi mpg mpeg wmv mxf',
  Audio: 'mp3 m4a aac flac wav ogg opus aiff',
  Documents: 'pdf doc docx xls xlsx ppt pptx odt ods odp rtf epub eml',
  'Text and code': 'txt md log html htm css js mjs ts py sh yaml yml toml ini conf',
  Data: 'csv tsv json jsonl ndjson xml parquet avro orc sql db sqlite',
  Archives: 'zip gz tgz tar bz2 xz zst 7z rar iso img dump bak',
};

const types = new Map(
  Object.entries(endings).flatMap(([type, list]) => list.split(' ').map((ending) => [ending, type] as const)),
);

/** Decides by the name alone, since a listing has no content type. */
export function fileTypeOf(key: string): string {
  return types.get(key.slice(key.lastIndexOf('.') + 1).toLowerCase()) ?? 'Other';
}
