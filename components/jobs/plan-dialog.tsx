import type { ReactNode } from 'react';
import { jobScope, type SelectionDialogProps } from '@/components/context/folder-selection';
import { keyLabel } from '@/components/context/key-label';
import { useOpenBucket } from '@/components/context/open-bucket';
import { FormDialog } from '@/components/ui/overlay/dialog';
import { count } from '@/lib/model/count';
import type { JobRequest } from '@/lib/model/schemas/job';
import { usePlan } from './use-plan';

type Scope = Pick<JobRequest, 'connection' | 'bucket' | 'prefix' | 'keys' | 'folders' | 'wholeBucket'>;

interface PlanDialogProps extends SelectionDialogProps {
  verb: string;
  description: string;
  request: (scope: Scope) => JobRequest;
  blockedBy?: string;
  children?: ReactNode;
}

/** The first step of every job. It requests a plan and opens the page where the plan is reviewed. */
export function PlanDialog({
  selection,
  verb,
  description,
  request,
  blockedBy,
  onClose,
  children,
}: PlanDialogProps): ReactNode {
  const { bucket } = useOpenBucket();
  const { rows } = selection;
  const plan = usePlan(() => request({ ...bucket, ...jobScope(selection) }));
  const only = rows !== 'everything' && rows.length === 1 ? rows[0] : undefined;
  const all = `everything in ${selection.prefix ? `${keyLabel(selection.prefix)}/` : bucket.bucket}`;
  const subject =
    rows === 'everything'
      ? all
      : only
        ? keyLabel(only.key) + (only.kind === 'folder' ? '/' : '')
        : count(rows.length, 'item');
  return (
    <FormDialog
      title={`${verb} ${subject}`}
      description={`${description} Nothing changes until you have seen the plan.`}
      action="Review the plan"
      mutation={plan}
      blockedBy={blockedBy}
      onClose={onClose}
    >
      {children}
    </FormDialog>
  );
}
