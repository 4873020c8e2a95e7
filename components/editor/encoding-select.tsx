import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { SelectField } from '@/components/ui/select-field';
import type { Detected } from '@/lib/client/text/detect-encoding';
import { type Encoding, encodingLabels, encodingNamed, encodings } from '@/lib/client/text/encodings';

const options = encodings.map((value) => ({ value, label: encodingLabels[value] }));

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
        <SelectField
          compact
          label="Encoding"
          options={options}
          value={encoding}
          onChange={(name) => onChange(encodingNamed(name) ?? encoding)}
        />
      </div>
      {!certain && <Badge tone="notice">A guess</Badge>}
    </div>
  );
}
