import type { LucideIcon } from 'lucide-react';
import { useEffect } from 'react';

export interface Command {
  label: string;
  /** Secondary text, such as the folder of a file. */
  detail?: string;
  icon: LucideIcon;
  blockedBy?: string;
  run: () => void;
}

let currentCommands: Command[] = [];

export const pageCommands = (): Command[] => currentCommands;

/** Puts the page's own actions into the command menu, for as long as the page is shown. */
export function usePageCommands(commands: Command[]): void {
  useEffect(() => {
    currentCommands = commands;
    return () => void (currentCommands = []);
  });
}
