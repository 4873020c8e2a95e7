import type { LucideIcon } from 'lucide-react';
import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

interface SidebarLinkProps extends ComponentProps<typeof Link> {
  icon: LucideIcon;
  label: string;
  current?: boolean;
}

/** The children appear at the end of the row. */
export function SidebarLink({ icon: Icon, label, current, children, ...link }: SidebarLinkProps): ReactNode {
  return (
    <Link
      {...link}
      prefetch={false}
      aria-current={current ? 'page' : undefined}
      className="group flex h-7 items-center gap-2.5 rounded-[5px] px-2 text-[13px] text-secondary -outline-offset-2 hover:bg-hover aria-[current]:bg-hover aria-[current]:font-medium aria-[current]:text-content max-md:h-9"
    >
      <Icon className="text-muted group-aria-[current]:text-accent" />
      <bdi className="mr-auto truncate">{label}</bdi>
      {children}
    </Link>
  );
}
