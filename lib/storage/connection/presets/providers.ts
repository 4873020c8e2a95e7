import { Problem } from '@/lib/model/problem';
import { type StorageFeature, storageFeatures, whyLacking } from '@/lib/model/storage-features';
import { hostedProviders } from './hosted-providers';
import { cautious, likeAws, type Provider } from './provider';
import { selfHostedProviders } from './self-hosted-providers';
import { whyKeyNotKept } from '../unkept-keys';

export type { Provider, Traits } from './provider';

const products = { ...hostedProviders, ...selfHostedProviders };
const general = {
  local: { ...likeAws, label: 'Local store' },
  other: {
    ...cautious,
    label: 'Other S3 server',
    note: 'Strata assumes nothing about this server until you test one of its buckets.',
  },
} satisfies Record<string, Provider>;

/** Every difference between servers is a value in this table. */
export const providers = { ...products, ...general };

export type ProviderId = keyof typeof providers;

/** In the order in which people choose from them: products by name, and then the general presets. */
export const providerIds = [
  ...Object.entries(products)
    .sort(([, a], [, b]) => a.label.localeCompare(b.label, 'en'))
    .map(([id]) => id),
  ...Object.keys(general),
] as [ProviderId, ...ProviderId[]];

export function whyKeyRefused(provider: Provider, key: string): string | undefined {
  const { label, forbiddenInKeys, longestKeyBytes } = provider;
  if (Buffer.byteLength(key) > longestKeyBytes)
    return `${label} cannot keep a key of more than ${longestKeyBytes} bytes. Choose a shorter name.`;
  const stray = [...forbiddenInKeys].find((char) => key.includes(char));
  return stray
    ? `${label} does not allow ${stray} in a key (nor any of ${[...forbiddenInKeys].join(' ')}). Choose another name.`
    : whyKeyNotKept(provider, key);
}

/** Some servers accept a request for a feature that they lack, and ignore it. So the request is not sent. */
export function refuseIfLacking(
  provider: Provider,
  asked: Partial<Record<StorageFeature, unknown>>,
  outcome = 'Nothing was changed.',
): void {
  for (const feature of storageFeatures) {
    const reason = asked[feature] ? whyLacking(provider, feature) : undefined;
    if (reason) throw new Problem('unsupported', `${reason} ${outcome}`);
  }
}
