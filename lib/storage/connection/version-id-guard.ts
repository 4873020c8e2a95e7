import type { S3Client } from '@aws-sdk/client-s3';
import { Problem } from '@/lib/model/problem';
import { readVersioning } from './bucket-versioning';
import type { Provider } from './presets/provider';

interface Addressed {
  Bucket?: string;
  VersionId?: string;
  CopySource?: string;
}

const askAgainMs = 10_000;
const mostBucketsKept = 10_000;
const sourceVersion = /\?versionId=([^&]*)$/;

/**
 * R2 and Garage return a version id from a write although they keep no versions. R2 refuses a request with such an id.
 * Garage ignores it, and reads or deletes the current object. So ids neither leave nor reach a bucket without versions.
 */
export class VersionIdGuard {
  private readonly answers = new Map<string, { hasVersions: Promise<boolean>; until: number }>();

  constructor(private readonly provider: Provider) {}

  /** `asker` is a client that reaches storage from the console, which one that signs for browsers may not. */
  watch(client: S3Client, asker: S3Client): void {
    if (this.provider.versionIdsAreReadable && !this.provider.lacks.includes('versioning')) return;
    client.middlewareStack.add(
      (next) => async (call) => {
        const input = await this.withoutUnreadableIds(call.input as Addressed, asker);
        const result = await next({ ...call, input: input as typeof call.input });
        const output = result.output as Addressed | undefined;
        if (output?.VersionId && !(await this.hasVersions(input.Bucket ?? '', asker)))
          delete output.VersionId;
        return result;
      },
      { step: 'initialize', name: 'versionIds' },
    );
  }

  private async withoutUnreadableIds(input: Addressed, asker: S3Client): Promise<Addressed> {
    const mustOmit = async (id: string | undefined, bucket = ''): Promise<boolean> => {
      if (id === undefined || (await this.hasVersions(bucket, asker))) return false;
      if (id === 'null') return true;
      const detail = 'There is no such version. This bucket keeps no versions.';
      throw new Problem('not-found', detail, { code: 'NoSuchVersion', status: 404 });
    };
    const { Bucket, VersionId, CopySource = '' } = input;
    return {
      ...input,
      ...((await mustOmit(VersionId, Bucket)) && { VersionId: undefined }),
      ...((await mustOmit(sourceVersion.exec(CopySource)?.[1], CopySource.split('/')[0])) && {
        CopySource: CopySource.replace(sourceVersion, ''),
      }),
    };
  }

  /** Versioning cannot be turned off again, so only the answer "no" is ever asked for a second time. */
  private hasVersions(name: string, client: S3Client): Promise<boolean> {
    if (this.provider.lacks.includes('versioning')) return Promise.resolve(false);
    const known = this.answers.get(name);
    if (known && performance.now() < known.until) return known.hasVersions;
    const answer = {
      until: Infinity,
      hasVersions: readVersioning({ name, client }).then(
        (versioning): boolean => {
          if (versioning === 'off') answer.until = 0;
          return versioning !== 'off';
        },
        (): boolean => {
          answer.until = performance.now() + askAgainMs;
          return true;
        },
      ),
    };
    if (this.answers.size >= mostBucketsKept) this.answers.clear();
    this.answers.set(name, answer);
    return answer.hasVersions;
  }
}
