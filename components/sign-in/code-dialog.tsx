import { type ReactNode, useState } from 'react';
import { TextField } from '@/components/ui/form/fields';
import { localSubmit } from '@/components/ui/form/local-submit';
import { FormDialog } from '@/components/ui/overlay/dialog';
import type { CodeRequest } from '@/lib/client/api';

export function CodeDialog({ problem, answer }: CodeRequest): ReactNode {
  const forStorage = problem.code === 'device-code-required';
  const [serial, setSerial] = useState('');
  const [typed, setTyped] = useState('');
  const code = typed.replace(/\s/g, '');
  return (
    <FormDialog
      title={forStorage ? 'This bucket has MFA delete' : 'Confirm with a code'}
      description={
        forStorage
          ? 'Storage needs a code from the bucket owner’s MFA device. Strata forwards the code and does not store it.'
          : problem.message
      }
      action="Continue"
      mutation={localSubmit(() => answer(forStorage ? `${serial.trim()} ${code}` : code))}
      blockedBy={/^\d{6,8}$/.test(code) ? undefined : 'Enter the digits that the device shows.'}
      onClose={() => answer()}
    >
      {forStorage && (
        <TextField
          label="Device serial number or ARN"
          required
          pattern=" *[!-~]+ *"
          value={serial}
          onChange={setSerial}
        />
      )}
      <TextField
        label="Code"
        inputMode="numeric"
        autoComplete="one-time-code"
        value={typed}
        onChange={setTyped}
      />
    </FormDialog>
  );
}
