import { type ReactNode, useState } from 'react';
import { LinesField } from './lines-field';

interface ListFieldProps {
  label: string;
  hint: string;
  placeholder?: string;
  /** The current lines. */
  values: string[] | undefined;
  onChange: (values: string[]) => void;
}

/** A list of strings, one on each line. Empty lines stay in the field but are left out of the list. */
export function ListField({ values = [], onChange, ...field }: ListFieldProps): ReactNode {
  const [text, setText] = useState(values.join('\n'));
  const listIn = (typed: string): string[] => typed.split('\n').flatMap((line) => line.trim() || []);
  const shown = listIn(text).join('\n') === values.join('\n') ? text : values.join('\n');
  return (
    <LinesField {...field} value={shown} onChange={(typed) => (setText(typed), onChange(listIn(typed)))} />
  );
}
