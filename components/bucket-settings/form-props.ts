import type { BucketRef } from '@/lib/client/address';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { SettingName } from '@/lib/model/settings/names';
import type { Shaped } from '@/lib/model/settings/shapes';

export interface SettingPlace {
  bucket: BucketRef;
  details: BucketDetails;
}

/** A form changes only the fields that it shows, and so keeps those that it does not know. */
export interface SettingFormProps<Name extends SettingName> {
  place: SettingPlace;
  value: Shaped<Name>;
  onChange: (value: Shaped<Name>) => void;
}
