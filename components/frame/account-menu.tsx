import { useMutation } from '@tanstack/react-query';
import { ChevronsUpDown, LogOut, Monitor, Moon, Sun, UserRound } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useTheme } from 'next-themes';
import type { ReactNode } from 'react';
import { useMe } from '@/components/context/current-user';
import { Avatar } from '@/components/ui/avatar';
import { toastError } from '@/components/ui/error-view';
import { Menu, MenuChoice, MenuItem, MenuSeparator } from '@/components/ui/overlay/menu';
import { useUploads } from '@/components/uploads/uploads-provider';
import { appPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';

const themes = [
  { value: 'system', label: 'System', icon: Monitor },
  { value: 'light', label: 'Light', icon: Sun },
  { value: 'dark', label: 'Dark', icon: Moon },
];

export function AccountMenu({ onNavigate }: { onNavigate: () => void }): ReactNode {
  const router = useRouter();
  const me = useMe();
  const { theme, setTheme } = useTheme();
  const uploading = Boolean(useUploads()?.state.active);
  const signOut = useMutation({
    mutationFn: () => api('POST /sign-out', {}),
    // A full page load clears this user's data from memory.
    onSuccess: () => location.assign(appPath('/sign-in')),
    onError: toastError,
  });
  const trigger = (
    <button
      type="button"
      className="flex w-full items-center gap-2.5 rounded-[5px] p-1.5 text-left hover:bg-hover"
    >
      <span className="sr-only">Account:</span>
      <Avatar name={me.name} />
      <span className="min-w-0 flex-1">
        <span className="block truncate text-[13px] leading-4 font-medium">{me.name}</span>
        <span className="block truncate text-xs text-muted">{me.email}</span>
      </span>
      <ChevronsUpDown className="size-3.5 text-muted" />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      <MenuItem
        icon={UserRound}
        onSelect={() => {
          router.push('/account');
          onNavigate();
        }}
      >
        Your account
      </MenuItem>
      <MenuSeparator />
      <MenuChoice label="Theme" options={themes} value={theme} onChange={setTheme} />
      <MenuSeparator />
      <MenuItem
        icon={LogOut}
        blockedBy={uploading ? 'Let the uploads finish, or cancel them.' : undefined}
        onSelect={() => signOut.mutate()}
      >
        Sign out
      </MenuItem>
    </Menu>
  );
}
