import type { ReactNode } from 'react';
import { jobScope, type SelectionDialogProps, selectionLabel } from '@/components/context/folder-selection';
import { useOpenBucket } from '@/components/context/open-bucket';
import { FormDialog } from '@/components/ui/overlay/dialog';
import type { BucketRef } from '@/lib/client/address';
import type { JobRequest } from '@/lib/model/schemas/job';
import { usePlan } from './use-plan';

type Scope = BucketRef & ReturnType<typeof jobScope>;

interface PlanDialogProps extends SelectionDialogProps {
  verb: string;
  description: string;
  request: (scope: Scope) => JobRequest;
  blockedBy?: string;
  children?: ReactNode;
}

/** The first step of a job that is always reviewed. It requests a plan and opens the page where the plan is reviewed. */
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
  const plan = usePlan(() => request({ ...bucket, ...jobScope(selection) }));
  return (
    <FormDialog
      title={`${verb} ${selectionLabel(selection, bucket)}`}
      description={`${description} Nothing changes until you have reviewed the plan.`}
      action="Review the plan"
      mutation={plan}
      blockedBy={blockedBy}
      onClose={onClose}
    >
      {children}
    </FormDialog>
  );
}
