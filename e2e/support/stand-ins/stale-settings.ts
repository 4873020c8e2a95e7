import { asks, type Layer, type Reply } from './layers';

const lagging = [
  'lifecycle',
  'policy',
  'cors',
  'tagging',
  'encryption',
  'publicAccessBlock',
  'ownershipControls',
];

/**
 * Answers reads of a bucket setting with what it was before Strata last wrote it. `isStale` decides for each read, and
 * is told how many reads there have been since that write.
 */
export function staleSettings(isStale: (earlierReads: number) => boolean, subresources = lagging): Layer {
  const settings = new Map<string, { current?: Reply; previous?: Reply; reads: number }>();
  return async (call, next) => {
    const name = subresources.find((subresource) => asks(call, subresource));
    if (!name || call.key) return next();
    const place = `${call.bucket}?${name}`;
    const setting = settings.get(place) ?? { reads: 0 };
    if (call.method !== 'GET') {
      settings.set(place, {
        previous: call.isFromTest ? undefined : (setting.current ?? setting.previous),
        reads: 0,
      });
      return next();
    }
    if (call.isFromTest) return next();
    settings.set(place, setting);
    setting.current = await next();
    return (isStale(setting.reads++) && setting.previous) || setting.current;
  };
}
