import type { SettingName } from '@/lib/model/settings/names';
import { type BucketRef, folderPath } from './address';

export function settingsPath(bucket: BucketRef, name?: SettingName): string {
  return `${folderPath(bucket)}/settings${name ? `?name=${name}` : ''}`;
}
