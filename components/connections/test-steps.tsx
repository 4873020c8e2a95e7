import clsx from 'clsx';
import { CircleCheck, CircleDashed, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import type { ConnectionTest } from '@/lib/model/schemas/connection';
import { testStepLabels } from './labels';

const stateStyles = {
  passed: { Icon: CircleCheck, colour: 'text-accent' },
  failed: { Icon: CircleX, colour: 'text-danger' },
  skipped: { Icon: CircleDashed, colour: 'text-muted' },
};

/** In a long form, the test result would otherwise appear outside the visible area. */
const scrollIntoView = (box: HTMLElement | null): void => void box?.scrollIntoView({ block: 'nearest' });

interface TestStepsProps {
  result: ConnectionTest;
  /** In a form: puts the endpoint that the test suggests into its field. */
  onUseEndpoint?: (endpoint: string) => void;
}

export function TestSteps({
  result: { failed, steps, suggestedEndpoint },
  onUseEndpoint,
}: TestStepsProps): ReactNode {
  return (
    <div
      ref={scrollIntoView}
      className="grid scroll-mb-20 grid-cols-1 gap-2 rounded-md border bg-sunken p-3 text-[13px] leading-5"
    >
      <p role="alert" className={clsx('font-medium', failed ? 'text-danger' : 'text-accent')}>
        {failed ? `The test failed at the step “${testStepLabels[failed]}”` : 'The connection works'}
      </p>
      <ol aria-label="Steps of the test" className="grid grid-cols-1 gap-1.5">
        {steps.map(({ step, state, detail }) => {
          const { Icon, colour } = stateStyles[state];
          return (
            <li key={step} className="flex gap-2">
              <Icon className={clsx('mt-0.5', colour)} />
              <span className="w-21 shrink-0 font-medium">
                {testStepLabels[step]}
                <span className="sr-only"> {state}: </span>
              </span>
              <span
                className={clsx('min-w-0 wrap-anywhere', state === 'failed' ? 'text-content' : 'text-muted')}
              >
                {detail}
              </span>
            </li>
          );
        })}
      </ol>
      {suggestedEndpoint && onUseEndpoint && (
        <Button
          small
          className="max-w-full justify-self-start"
          onClick={() => onUseEndpoint(suggestedEndpoint)}
        >
          <span className="truncate">Use {suggestedEndpoint}</span>
        </Button>
      )}
    </div>
  );
}
