import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { SlipNotice } from '@/components/ui/form/slip-notice';
import { useDebounced } from '@/components/ui/use-debounced';
import { firstKeyStartingWith } from '@/lib/client/find-object';
import { parentOf, visibleText, whyBadKey } from '@/lib/model/keys';
import { pathSlip, type Slip } from '@/lib/model/slips';
import { useOpenBucket } from './open-bucket';
import { contentsKey } from './queries';

/** A name and the folder that it is in. The folder changes only when a suggestion for `..` is accepted. */
export interface TypedName {
  base: string;
  name: string;
}

/** Whether a folder with this path exists in the open bucket. It is false until that is known. */
export function useFolderExists(path: string): boolean {
  const { bucket } = useOpenBucket();
  const settled = useDebounced(path);
  const { data } = useQuery({
    queryKey: [...contentsKey(bucket), 'first-key', settled],
    queryFn: async () => (await firstKeyStartingWith(bucket, settled)) ?? null,
    enabled: !whyBadKey(settled),
  });
  return settled === path && typeof data === 'string';
}

interface NameFieldProps {
  label: string;
  hint?: string;
  placeholder?: string;
  problem?: string;
  value: TypedName;
  onChange: (value: TypedName) => void;
  /** The present name of a file that is being renamed. */
  fileName?: string;
  /** A warning that is shown if the name itself has no mistake. */
  otherSlip?: Slip;
}

/** The field for the name of a file or folder. It warns of the usual typing mistakes and offers the likely name. */
export function NameField({
  value,
  onChange,
  fileName,
  otherSlip,
  hint,
  ...field
}: NameFieldProps): ReactNode {
  const { bucket } = useOpenBucket();
  const { base, name } = value;
  const [firstBase] = useState(base);
  const isWholePath = base === '' && /\/./.test(name);
  const slip =
    pathSlip(name, { base, fileName, bucket: isWholePath ? bucket.bucket : undefined }) ?? otherSlip;
  const typedFor = (likely: string): TypedName => {
    const folder = likely.startsWith(base) ? base : parentOf(likely);
    return { base: folder, name: likely.slice(folder.length) };
  };
  const folderLabel = (folder: string): string => (folder ? visibleText(folder) : 'the top of the bucket');
  const labelOf = (likely: string): string => {
    const typed = typedFor(likely);
    return `Use ${visibleText(typed.name)}${typed.base === base ? '' : ` in ${folderLabel(typed.base)}`}`;
  };
  return (
    <>
      <TextField
        {...field}
        autoFocus
        hint={base === firstBase ? hint : `It will be in ${folderLabel(base)}.`}
        value={name}
        onChange={(typed) => onChange({ base, name: typed })}
      />
      <SlipNotice
        slip={slip && { ...slip, likely: slip.likely && slip.likely !== base ? slip.likely : undefined }}
        labelOf={labelOf}
        onAccept={(likely) => onChange(typedFor(likely))}
      />
    </>
  );
}
