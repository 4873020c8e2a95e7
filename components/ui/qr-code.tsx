import { lazy, type ReactNode, Suspense } from 'react';

const Svg = lazy(async () => ({ default: (await import('qrcode.react')).QRCodeSVG }));

/** Dark on white in either theme, which is what cameras read. */
export function QrCode({ value, title }: { value: string; title: string }): ReactNode {
  return (
    <div className="size-44 shrink-0 justify-self-center overflow-hidden rounded-md border bg-white">
      <Suspense>
        <Svg value={value} title={title} marginSize={4} className="size-full" />
      </Suspense>
    </div>
  );
}
