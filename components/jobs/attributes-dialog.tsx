import { type ReactNode, useState } from 'react';
import { type SelectionDialogProps, withoutDeleted } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { headerNames } from '@/components/details/header-names';
import { CheckField, TextField } from '@/components/ui/form/fields';
import { type Pair, PairsField } from '@/components/ui/form/pairs-field';
import { PlanDialog } from './plan-dialog';

/** Undefined if no change is requested. A name without a value is removed. */
function changesOf(
  pairs: Pair[],
  nameOf = (name: string): string => name,
): Record<string, string | null> | undefined {
  const named = pairs.filter(([name]) => name !== '');
  return named.length > 0
    ? Object.fromEntries(named.map(([name, value]) => [nameOf(name), value || null]))
    : undefined;
}

const camelCase = (header: string): string =>
  header.toLowerCase().replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

export function AttributesDialog({ selection, onClose }: SelectionDialogProps): ReactNode {
  const { details } = useOpenBucket();
  const [fixContentTypes, setFixContentTypes] = useState(false);
  const [headers, setHeaders] = useState<Pair[]>([]);
  const [metadata, setMetadata] = useState<Pair[]>([]);
  const [tags, setTags] = useState<Pair[]>([]);
  const [storageClass, setStorageClass] = useState('');
  const hasUnknownHeader = headers.some(
    ([name]) => name !== '' && !Object.hasOwn(headerNames, camelCase(name)),
  );
  const headerProblem = hasUnknownHeader
    ? `Use one of these headers: ${Object.values(headerNames).join(', ')}.`
    : undefined;
  const change = {
    fixContentTypes: fixContentTypes || undefined,
    headers: changesOf(headers, camelCase),
    metadata: changesOf(metadata, (name) => name.toLowerCase()),
    tags: changesOf(tags),
    storageClass: storageClass || undefined,
  };
  return (
    <PlanDialog
      selection={withoutDeleted(selection)}
      verb="Edit the details of"
      description="Only the entries that you add here change. To remove an entry from every object, enter its name and leave its value empty."
      blockedBy={
        headerProblem ?? (Object.values(change).some(Boolean) ? undefined : 'Enter at least one change.')
      }
      request={(scope) => ({ ...scope, kind: 'metadata', ...change })}
      onClose={onClose}
    >
      <CheckField
        label="Fix content types by extension"
        hint="Files with an unknown extension keep their type."
        checked={fixContentTypes}
        onChange={setFixContentTypes}
      />
      <PairsField
        label="Headers"
        noun="header"
        pairs={headers}
        problem={headerProblem}
        onChange={setHeaders}
      />
      <PairsField label="Metadata" noun="metadata" pairs={metadata} onChange={setMetadata} />
      {!details.lacks.includes('object tags') && (
        <PairsField label="Tags" noun="tag" pairs={tags} onChange={setTags} />
      )}
      {!details.lacks.includes('storage classes') && (
        <TextField
          label="Storage class"
          hint="For example, STANDARD_IA."
          value={storageClass}
          onChange={setStorageClass}
        />
      )}
    </PlanDialog>
  );
}
