import { join } from 'node:path';
import { verifyStore } from '@/lib/local-store/disk/verify-store';

/** Prints what is damaged in the local store of a data folder, and then fails if anything is. */
export async function verify(data: string): Promise<void> {
  const { files, bytes, damage } = await verifyStore(join(data, 'store'));
  for (const line of damage) console.log(`Damaged: ${line}`);
  const checked = `Checked ${files.toLocaleString('en')} files of ${bytes.toLocaleString('en')} bytes in ${data}`;
  if (damage.length > 0) throw new Error(`${checked}. Damaged: ${damage.length}. The rest is sound.`);
  console.log(`${checked}. Nothing is damaged.`);
}
