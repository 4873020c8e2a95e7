import type { ReactNode } from 'react';
import { SelectField } from '@/components/ui/form/select-field';
import type { ScanSchedule } from '@/lib/model/schemas/usage';

const intervals = new Map([
  [1, 'every hour'],
  [6, 'every 6 hours'],
  [24, 'every day'],
  [168, 'every week'],
]);

const intervalText = (hours: number): string => intervals.get(hours) ?? `every ${hours} hours`;

interface ScheduleFieldProps {
  schedule: ScanSchedule | null;
  /** The connection's schedule, which applies to a bucket without its own. */
  inherited?: ScanSchedule | null;
  onChange: (everyHours: number | null) => void;
}

export function ScheduleField({ schedule, inherited, onChange }: ScheduleFieldProps): ReactNode {
  // A stopped schedule is shown as none, so that choosing the same interval sets it again.
  const current = schedule && !schedule.stopped ? schedule.everyHours : 0;
  const hours = [...new Set([...intervals.keys(), current])].filter(Boolean);
  const none =
    inherited && !inherited.stopped && !schedule?.stopped
      ? `Same as the connection: ${intervalText(inherited.everyHours)}`
      : 'No scan schedule';
  return (
    <SelectField
      compact
      label="Scan schedule"
      options={[
        { value: '0', label: none },
        ...hours.map((every) => ({ value: String(every), label: `Scan ${intervalText(every)}` })),
      ]}
      value={String(current)}
      onChange={(value) => onChange(Number(value) || null)}
    />
  );
}
