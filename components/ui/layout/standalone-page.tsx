import type { ReactNode } from 'react';
import { Logo } from '../logo';

interface StandalonePageProps {
  title: string;
  description?: string;
  children?: ReactNode;
}

/** A page outside the frame, for someone who is not signed in. */
export function StandalonePage({ title, description, children }: StandalonePageProps): ReactNode {
  return (
    <main className="relative isolate flex min-h-dvh flex-col items-center bg-sunken px-4 pt-[14vh] pb-10">
      <svg
        aria-hidden
        viewBox="0 0 1440 320"
        preserveAspectRatio="none"
        className="absolute inset-x-0 bottom-0 -z-10 h-[38vh] w-full fill-accent/4 stroke-accent/15"
      >
        {[
          'M-9 70C220 20 420 110 700 70S1180 0 1449 44',
          'M-9 130C260 90 440 170 740 136S1200 70 1449 112',
          'M-9 204C240 170 500 224 780 196S1220 156 1449 190',
          'M-9 262C300 240 520 282 820 262S1240 236 1449 254',
        ].map((layer) => (
          <path key={layer} d={`${layer}V329H-9Z`} vectorEffect="non-scaling-stroke" />
        ))}
      </svg>
      <Logo />
      <div
        data-padded
        className="mt-6 grid w-full max-w-sm grid-cols-1 gap-5 rounded-md border border-stroke-strong bg-surface p-6"
      >
        <div className="grid gap-1">
          <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
          {description && <p className="text-[13px] leading-5 text-secondary">{description}</p>}
        </div>
        {children}
      </div>
    </main>
  );
}
