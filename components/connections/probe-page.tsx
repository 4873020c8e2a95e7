'use client';

import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { FlaskConical, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminsOnly } from '@/components/context/admins-only';
import { BucketShell } from '@/components/context/bucket-shell';
import { useMe } from '@/components/context/current-user';
import { guardLabels, versioningLabels } from '@/components/context/labels';
import { bucketQuery } from '@/components/context/queries';
import { Badge, type BadgeTone } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { ErrorView } from '@/components/ui/error-view';
import { IconTile } from '@/components/ui/icon-tile';
import { PageBody } from '@/components/ui/layout/page-body';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import { type Capabilities, type Finding, probeChecks } from '@/lib/model/schemas/probe';
import { probeCheckLabels, probeOutcomeLabels } from './labels';
import { capabilitiesQuery } from './queries';

const tones: Record<Finding['outcome'], BadgeTone> = {
  enforced: 'accent',
  ignored: 'notice',
  broken: 'notice',
  unsupported: 'notice',
  untested: 'neutral',
};

function ProbeFindings({ capabilities: { probe, reliesOn } }: { capabilities: Capabilities }): ReactNode {
  return (
    <ul aria-label="What storage enforces" className="divide-y rounded-md border">
      {probeChecks.map((check) => {
        const finding = probe?.findings[check];
        const relied = reliesOn.includes(check);
        return (
          <li key={check} className="flex min-h-14 flex-wrap items-center gap-x-4 gap-y-1.5 px-4 py-2.5">
            <div className="min-w-0 flex-1 basis-72">
              <p className="text-[13px] font-medium">{probeCheckLabels[check]}</p>
              <p className="text-xs text-muted">
                {finding?.detail ??
                  (relied
                    ? 'This provider is known to enforce it.'
                    : 'This provider is not known to enforce it.')}
              </p>
            </div>
            <div className="flex items-center gap-3 sm:flex-row-reverse">
              <div className="flex sm:w-24 sm:justify-end">
                <Badge tone={finding && tones[finding.outcome]}>
                  {finding ? probeOutcomeLabels[finding.outcome] : 'Not tested'}
                </Badge>
              </div>
              {relied && <span className="text-xs text-secondary">Strata relies on it</span>}
            </div>
          </li>
        );
      })}
    </ul>
  );
}

function Summary({
  capabilities: { guard, versioning, probe, providerLabel },
}: {
  capabilities: Capabilities;
}): ReactNode {
  return (
    <div className="flex gap-3">
      <IconTile icon={ShieldCheck} />
      <div className="grid min-w-0 grid-cols-1 gap-1">
        <div className="flex flex-wrap items-center gap-x-2">
          <h2 className="text-[15px] font-semibold tracking-tight">{guardLabels[guard].label}</h2>
          <Badge>{versioningLabels[versioning].label}</Badge>
          <Badge>{providerLabel}</Badge>
        </div>
        <p className="text-[13px] text-secondary">{guardLabels[guard].meaning}</p>
        <p role="status" className="text-xs text-muted">
          {probe ? (
            <>
              Tested on <Time value={probe.time} exact />.
            </>
          ) : (
            'This bucket has not been tested, so Strata relies on what is known about the provider.'
          )}
        </p>
      </div>
    </div>
  );
}

function Probe({ bucket }: { bucket: BucketRef }): ReactNode {
  const queryClient = useQueryClient();
  const query = useQuery(capabilitiesQuery(bucket));
  const run = useMutation({
    mutationFn: () => api('POST /connections/{connection}/buckets/{bucket}/probe', { params: bucket }),
    onSettled: () => queryClient.invalidateQueries({ queryKey: bucketQuery(bucket).queryKey }),
  });
  const blockedBy = whyForbidden(useMe().access, 'bucket:probe', bucket) ?? query.data?.blockedBy;
  const action = (
    <Button
      tone="primary"
      icon={FlaskConical}
      blockedBy={blockedBy}
      pending={run.isPending}
      onClick={() => run.mutate()}
    >
      Run the test
    </Button>
  );
  return (
    <BucketShell bucket={bucket} current="settings" title="Bucket test" actions={action}>
      <PageBody label="Test results" className="max-w-4xl">
        <Loaded query={query}>
          {(capabilities) => (
            <>
              <Summary capabilities={capabilities} />
              {run.error && <ErrorView error={run.error} />}
              {capabilities.caveat && (
                <Notice tone="notice">
                  {capabilities.caveat} Strata relies only on what is known about the provider.
                </Notice>
              )}
              <Notice tone={blockedBy ? 'notice' : 'neutral'}>
                {blockedBy
                  ? `This bucket cannot be tested. ${blockedBy}`
                  : 'The test writes a few dozen small objects in a temporary folder, and then deletes all their versions. They will trigger the bucket’s notifications and replication.'}
              </Notice>
              <ProbeFindings capabilities={capabilities} />
            </>
          )}
        </Loaded>
      </PageBody>
    </BucketShell>
  );
}

export function ProbePage({ bucket }: { bucket: BucketRef }): ReactNode {
  return (
    <AdminsOnly title="Bucket test">
      <Probe bucket={bucket} />
    </AdminsOnly>
  );
}
