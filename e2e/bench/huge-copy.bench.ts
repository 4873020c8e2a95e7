import { apiClient } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { jobsOf, to } from '../support/jobs';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { report, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';

const work = 'Copying 5 GiB and one byte in the local store';

// Never scaled: the size is the point, since one byte less would be a single request.
test(work, async () => {
  const strata = await startStrata();
  try {
    const s3 = sdkFor(local.access(strata));
    const bucket = await TestBucket.create(s3, 'local', { versioning: false });
    // The store makes the source from references to one part.
    await bucket.fill({ piece: 'x'.repeat(32 << 20), last: '!' });
    const attributes = { ContentType: 'video/mp4', Metadata: { run: '1' } };
    const { UploadId } = await s3.createMultipartUpload({
      ...bucket.at('huge'),
      ...attributes,
      Tagging: 'k=v',
    });
    const upload = { ...bucket.at('huge'), UploadId };
    const Parts = [];
    for (const source of [...Array(160).fill('piece'), 'last']) {
      const PartNumber = Parts.length + 1;
      const { CopyPartResult } = await s3.uploadPartCopy({
        ...upload,
        PartNumber,
        CopySource: `${bucket.name}/${source}`,
      });
      Parts.push({ PartNumber, ETag: CopyPartResult.ETag });
    }
    await s3.completeMultipartUpload({ ...upload, MultipartUpload: { Parts } });

    const jobs = jobsOf(() => apiClient(strata.url));
    const seconds = await secondsOf(() =>
      jobs.run(bucket, { kind: 'copy', keys: ['huge'], to: to(bucket, { key: 'copy' }) }),
    );
    expect(await bucket.head('copy')).toMatchObject({
      ...attributes,
      ContentLength: 5 * 2 ** 30 + 1,
      ETag: expect.stringMatching(/-11"$/),
    });
    expect(await bucket.tags('copy')).toEqual({ k: 'v' });
    expect(
      await (await s3.getObject({ ...bucket.at('copy'), Range: 'bytes=-3' })).Body.transformToString(),
    ).toBe('xx!');
    report({ work, measured: `${seconds.toFixed(1)} s` });
  } finally {
    await strata.stop();
  }
});
