import {
  House,
  ListChecks,
  type LucideIcon,
  Plug,
  ScrollText,
  Search,
  Share2,
  SlidersHorizontal,
  Users,
} from 'lucide-react';
import { type Access, whyForbidden } from '@/lib/model/access';

export interface ConsolePage {
  href: string;
  icon: LucideIcon;
  label: string;
  /** Why the user may not open the page. The link still works, and the page explains the reason. */
  blockedBy?: string;
}

/** The home page, and then the others. */
export function pagesFor(access: Access): [ConsolePage, ...ConsolePage[]] {
  const blockedBy = whyForbidden(access, 'console:manage', {});
  return [
    { href: '/', icon: House, label: 'Home' },
    { href: '/search', icon: Search, label: 'Search' },
    { href: '/jobs', icon: ListChecks, label: 'Jobs' },
    { href: '/shares', icon: Share2, label: 'Shares' },
    { href: '/connections', icon: Plug, label: 'Connections', blockedBy },
    { href: '/team', icon: Users, label: 'Team', blockedBy },
    { href: '/admin-settings', icon: SlidersHorizontal, label: 'Admin settings', blockedBy },
    { href: '/audit', icon: ScrollText, label: 'Audit', blockedBy },
  ];
}
