import clsx from 'clsx';
import { CircleCheck, CircleDashed, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ConnectionTest } from '@/lib/model/schemas/connection';
import { testStepLabels } from './labels';

const stateStyles = {
  passed: { Icon: CircleCheck, colour: 'text-accent' },
  failed: { Icon: CircleX, colour: 'text-danger' },
  skipped: { Icon: CircleDashed, colour: 'text-muted' },
};

/** In a long form, the test result would otherwise appear outside the visible area. */
const scrollIntoView = (box: HTMLElement | null): void => void box?.scrollIntoView({ block: 'nearest' });

export function TestSteps({ result: { failed, steps } }: { result: ConnectionTest }): ReactNode {
  return (
    <div
      ref={scrollIntoView}
      className="grid scroll-mb-20 grid-cols-1 gap-2 rounded-md border bg-sunken p-3 text-[13px] leading-5"
    >
      <p role="alert" className={clsx('font-medium', failed ? 'text-danger' : 'text-accent')}>
        {failed ? `The test failed at: ${testStepLabels[failed]}` : 'The connection works'}
      </p>
      <ol aria-label="Steps of the test" className="grid grid-cols-1 gap-1.5">
        {steps.map(({ step, state, detail }) => {
          const { Icon, colour } = stateStyles[state];
          return (
            <li key={step} className="flex gap-2">
              <Icon className={clsx('mt-0.5', colour)} />
              <span className="w-19 shrink-0 font-medium">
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
    </div>
  );
}
