import type { ReactNode } from 'react';
import { CheckField } from '@/components/ui/form/fields';

/** Chooses whether a table's first row names the columns or is data. It goes in the status bar. */
export function HeaderSwitch(props: { checked: boolean; onChange: (checked: boolean) => void }): ReactNode {
  return <CheckField label="First row is a header" {...props} />;
}
