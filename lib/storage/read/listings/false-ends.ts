import type { Bucket } from '../../connection/connection';

/** MinIO adds this to the markers that it gives out itself. A listing that has it is not cut short. */
const markerTag = '[minio_cache:v2,return:]';

/**
 * When a listing resumes inside `logs/`, MinIO counts names such as `logs-1` against the page although they come
 * earlier, and can then report the end too soon. So a last page is requested again with MinIO's own tag, and the longer
 * answer is used. Other pages are not tagged, because the tag makes the server list the rest in the background.
 */
export async function listPastFalseEnd<Page>(
  { connection }: Bucket,
  { prefix, marker }: { prefix: string; marker: string | undefined },
  list: (marker: string | undefined) => Promise<Page>,
  measure: (page: Page) => { entries: number; isLast: boolean },
): Promise<Page> {
  const page = await list(marker);
  const { entries, isLast } = measure(page);
  if (!connection.provider.endsListingsEarly || !isLast || !marker?.includes('/', prefix.length)) return page;
  const again = await list(marker + markerTag);
  return measure(again).entries > entries ? again : page;
}
