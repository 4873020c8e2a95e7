import { toast } from 'sonner';
import type { PickedFile } from '@/lib/client/upload/picked-files';
import { count } from '@/lib/model/count';

const noticeEveryMs = 1000;

/** Shows a progress toast while a large folder is read, since the tray has nothing to show until then. */
export async function withReadingProgress(
  read: (picked: PickedFile[]) => Promise<void>,
): Promise<PickedFile[]> {
  const picked: PickedFile[] = [];
  let id: string | number | undefined;
  const timer = setInterval(() => {
    id = toast(`Reading the folder: ${count(picked.length, 'file')} so far`, { id, duration: Infinity });
  }, noticeEveryMs);
  try {
    await read(picked);
    return picked;
  } finally {
    clearInterval(timer);
    if (id !== undefined) toast.dismiss(id);
  }
}
