import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useMe } from '@/components/context/current-user';
import { retentionModeLabels } from '@/components/context/labels';
import { adminSettingsQuery } from '@/components/context/queries';
import { ChoiceField } from '@/components/ui/form/fields';
import { optionsOf } from '@/components/ui/form/options-of';
import { TimeField } from '@/components/ui/form/time-field';
import { exactTime } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import { whyOverCap } from '@/lib/model/objects/lock';
import type { Retention } from '@/lib/model/schemas/object';
import { dayMs } from '@/lib/model/time';
import { spanInWords } from '@/lib/model/time-span';

const modes = optionsOf(retentionModeLabels);
const modeHints = {
  GOVERNANCE: 'An admin can still shorten it, or delete the version.',
  COMPLIANCE: 'Nobody can shorten it or delete the version, not even the owner of the storage.',
};

interface RetentionDraft {
  wanted: Retention;
  /** The exact end time, and the time remaining until then. */
  end: string;
  problem: string | undefined;
  fields: ReactNode;
}

/**
 * The state and fields for choosing a retention. The default is thirty days after the current retention ends, or
 * after now.
 */
export function useRetentionDraft(
  running?: Retention,
  whyNot?: (wanted: Retention) => string | undefined,
): RetentionDraft {
  const now = useNow();
  const { admin } = useMe().access;
  const cap = useQuery({ ...adminSettingsQuery, enabled: !admin }).data?.maxRetentionDays ?? null;
  const [mode, setMode] = useState<Retention['mode']>(running?.mode ?? 'GOVERNANCE');
  const [typed, setTyped] = useState(() => {
    const end = new Date(running?.until ?? now).getTime() + 30 * dayMs;
    return new Date(end - (end % 60_000)).toISOString();
  });
  const ahead = new Date(typed) > now;
  const wanted = { mode, until: (ahead ? new Date(typed) : now).toISOString() };
  const problem = ahead
    ? (whyOverCap(admin ? null : cap, wanted.until, now) ?? whyNot?.(wanted))
    : 'Choose a time in the future.';
  const end = `${exactTime(wanted.until)}, ${spanInWords(now, wanted.until)} from now`;
  const fields = (
    <>
      <ChoiceField label="Mode" hint={modeHints[mode]} options={modes} value={mode} onChange={setMode} />
      <TimeField
        label="Keep until"
        hint={`${end}.`}
        problem={problem}
        value={typed || undefined}
        onChange={(time = '') => setTyped(time)}
      />
    </>
  );
  return { wanted, end, problem, fields };
}
