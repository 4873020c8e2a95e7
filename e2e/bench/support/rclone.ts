import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Runs rclone with no settings but these. A bucket is `:s3:NAME`. */
export function rclone({ endpoint, accessKeyId, secretAccessKey }, args: string[]) {
  return promisify(execFile)('rclone', [...args, '--config=', '--s3-no-check-bucket'], {
    env: {
      PATH: process.env.PATH,
      AWS_EC2_METADATA_DISABLED: 'true',
      RCLONE_S3_PROVIDER: 'Ceph',
      RCLONE_S3_ENDPOINT: endpoint,
      RCLONE_S3_ACCESS_KEY_ID: accessKeyId,
      RCLONE_S3_SECRET_ACCESS_KEY: secretAccessKey,
    },
  });
}
