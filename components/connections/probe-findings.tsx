import type { ReactNode } from 'react';
import { Badge, type BadgeTone } from '@/components/ui/badge';
import { type Capabilities, type Finding, probeChecks } from '@/lib/model/schemas/probe';
import { checkWords, outcomeWords } from './labels';

const tones: Record<Finding['outcome'], BadgeTone> = {
  enforced: 'accent',
  ignored: 'notice',
  broken: 'notice',
  unsupported: 'notice',
  untested: 'neutral',
};

export function ProbeFindings({
  capabilities: { probe, reliesOn },
}: {
  capabilities: Capabilities;
}): ReactNode {
  return (
    <ul aria-label="What storage enforces" className="divide-y rounded-md border">
      {probeChecks.map((check) => {
        const finding = probe?.findings[check];
        const relied = reliesOn.includes(check);
        return (
          <li key={check} className="flex min-h-14 flex-wrap items-center gap-x-4 gap-y-1.5 px-4 py-2.5">
            <div className="min-w-0 flex-1 basis-72">
              <p className="text-[13px] font-medium">{checkWords[check]}</p>
              <p className="text-xs text-muted">
                {finding?.detail ?? (relied ? 'The preset says so.' : 'The preset does not promise it.')}
              </p>
            </div>
            <div className="flex items-center gap-3 sm:flex-row-reverse">
              <div className="flex sm:w-24 sm:justify-end">
                <Badge tone={finding && tones[finding.outcome]}>
                  {finding ? outcomeWords[finding.outcome] : 'Not probed'}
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
