import type { AdminSettings } from '@/lib/model/schemas/admin-settings';

/** A price is text while it is being typed. */
export type PriceDraft = Omit<AdminSettings['prices'][number], 'perGiBMonth'> & { perGiBMonth: string };

export type SettingsDraft = Omit<AdminSettings, 'prices'> & { prices: PriceDraft[] };

export function draftOf(saved: AdminSettings): SettingsDraft {
  return { ...saved, prices: saved.prices.map((row) => ({ ...row, perGiBMonth: String(row.perGiBMonth) })) };
}

export function settingsOf(draft: SettingsDraft): AdminSettings {
  return {
    ...draft,
    prices: draft.prices.map((row) => ({ ...row, perGiBMonth: Number.parseFloat(row.perGiBMonth) })),
  };
}

/** Only the changed settings, so that another admin's edit of a different one is kept. */
export function changeOf(draft: SettingsDraft, saved: AdminSettings): Partial<AdminSettings> {
  const before: Record<string, unknown> = saved;
  return Object.fromEntries(
    Object.entries(settingsOf(draft)).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name]),
    ),
  );
}
