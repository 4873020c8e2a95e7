import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { optionsOf } from '@/components/ui/form/options-of';
import { SelectField } from '@/components/ui/form/select-field';
import type { Detected } from '@/lib/client/text/detect-encoding';
import { type Encoding, encodingLabels } from '@/lib/client/text/encodings';

const options = optionsOf(encodingLabels);

export function EncodingSelect({
  value: { encoding, certain },
  onChange,
}: {
  value: Detected;
  onChange: (encoding: Encoding) => void;
}): ReactNode {
  return (
    <div className="flex items-center gap-2 text-content">
      <div className={certain ? 'w-28' : 'w-44'}>
        <SelectField compact label="Encoding" options={options} value={encoding} onChange={onChange} />
      </div>
      {!certain && <Badge tone="notice">A guess</Badge>}
    </div>
  );
}
