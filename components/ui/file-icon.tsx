import { File, FileArchive, FileCode, FileImage, FilePlay, FileSpreadsheet, FileText } from 'lucide-react';
import type { ReactNode } from 'react';

const kinds = [
  { Icon: FileText, names: /\.(txt|md|log|pdf|docx?|odt|rtf)$/i },
  { Icon: FileSpreadsheet, names: /\.(csv|tsv|xlsx?|ods|parquet)$/i },
  { Icon: FileImage, names: /\.(png|jpe?g|gif|webp|avif|svg|ico|tiff?|heic)$/i },
  { Icon: FilePlay, names: /\.(mp[34]|mov|mkv|webm|wav|flac|ogg|m4a)$/i },
  { Icon: FileArchive, names: /\.(zip|tar|t?gz|bz2|xz|zst|7z|rar)$/i },
  { Icon: FileCode, names: /\.(jsonl?|ya?ml|toml|ini|conf|xml|html?|css|m?js|tsx?|py|go|rs|sh|sql)$/i },
];

export function FileIcon({ name }: { name: string }): ReactNode {
  const { Icon } = kinds.find(({ names }) => names.test(name)) ?? { Icon: File };
  return <Icon className="text-muted" />;
}
