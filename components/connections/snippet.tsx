import { Copy } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { toast } from 'sonner';
import { Button } from '@/components/ui/button';

/** Several lines to paste somewhere else. */
export function Snippet({ label, text }: { label: string; text: string }): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  function copy(): void {
    area.current?.select();
    // Pages on plain HTTP have no `navigator.clipboard`, but may still copy a selection.
    if (document.execCommand('copy')) toast.success('Copied to the clipboard');
    else toast.error('The browser refused to copy. The text is selected: copy it with the keyboard.');
  }
  return (
    <div className="grid grid-cols-1 gap-2 px-0.5 pt-3">
      <div className="flex items-center justify-between gap-2 text-[13px] font-medium">
        {label}
        <Button small icon={Copy} onClick={copy}>
          Copy settings
        </Button>
      </div>
      <textarea
        ref={area}
        aria-label={label}
        readOnly
        wrap="off"
        rows={12}
        value={text}
        className="resize-none rounded-md border bg-sunken p-3 font-mono text-xs leading-5"
      />
    </div>
  );
}
