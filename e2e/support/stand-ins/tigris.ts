import { hasHeader, type Layer, refusing, withoutSubresources } from './layers';

/** A bucket can keep versions, which a test arranges in the store behind. No S3 request says whether it does. */
export const tigrisLayers = (): Layer[] => [
  withoutSubresources(
    'versioning',
    'object-lock',
    'retention',
    'legal-hold',
    'policy',
    'publicAccessBlock',
    'notification',
  ),
  refusing(
    hasHeader('x-amz-bucket-object-lock-enabled', 'x-amz-object-lock-mode', 'x-amz-object-lock-legal-hold'),
  ),
];
