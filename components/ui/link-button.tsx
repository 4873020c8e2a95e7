import clsx from 'clsx';
import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';
import { buttonClass, type ButtonStyle } from './button';

/** Leads to another page, and looks like a button. */
export function LinkButton({
  tone,
  small,
  className,
  ...link
}: Pick<ButtonStyle, 'tone' | 'small'> & ComponentProps<typeof Link>): ReactNode {
  return <Link prefetch={false} {...link} className={clsx(buttonClass({ tone, small }), className)} />;
}
