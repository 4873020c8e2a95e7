import { providers, whyKeyRefused } from '@/lib/storage/connection/presets/providers';
import awkwardKeys from './awkward-keys.json' with { type: 'json' };
import type { BackEnd } from './back-ends';

export const presetOf = ({ name }: BackEnd) => providers[name];

/** Whether the back end can keep content under this key. Strata refuses every other key. */
export function keepsKey(backEnd: BackEnd, key: string, others: string[] = []) {
  const preset = presetOf(backEnd);
  if (whyKeyRefused(preset, key) || (preset.folderMarkers !== 'versioned' && key.endsWith('/'))) return false;
  return !preset.objectsHideFolders || !others.some((other) => key.startsWith(`${other}/`));
}

export const awkwardKeysFor = (backEnd: BackEnd) =>
  awkwardKeys.filter((key) => keepsKey(backEnd, key, awkwardKeys));

export const refusedKeysFor = (backEnd: BackEnd) =>
  awkwardKeys.filter((key) => !keepsKey(backEnd, key, awkwardKeys));
