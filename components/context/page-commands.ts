import type { LucideIcon } from 'lucide-react';
import { useEffect } from 'react';

export interface Command {
  label: string;
  icon: LucideIcon;
  blockedBy?: string;
  run: () => void;
}

let offered: Command[] = [];

export const pageCommands = (): Command[] => offered;

/** Puts the page's own actions into the command menu, for as long as the page is shown. */
export function useOfferedCommands(commands: Command[]): void {
  useEffect(() => {
    offered = commands;
    return () => void (offered = []);
  });
}
