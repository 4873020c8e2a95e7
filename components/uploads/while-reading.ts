import { toast } from 'sonner';

const noticeAfterMs = 400;

/** A large folder takes a while to walk, before the tray has anything to show. */
export async function whileReading<Result>(reading: Promise<Result>): Promise<Result> {
  let notice: string | number | undefined;
  const timer = setTimeout(
    () => (notice = toast('Reading the folder…', { duration: Infinity })),
    noticeAfterMs,
  );
  try {
    return await reading;
  } finally {
    clearTimeout(timer);
    if (notice !== undefined) toast.dismiss(notice);
  }
}
