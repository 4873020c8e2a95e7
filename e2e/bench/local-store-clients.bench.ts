import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { clients } from '@/components/connections/local-store-clients';
import { apiClient } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { report } from './support/figures';
import { expect, test } from './support/fixtures';

test('Real clients on the local store, with the settings that the console gives', async ({ scratch }) => {
  const strata = await startStrata();
  try {
    const access = (await apiClient(strata.url).get('/local-store')).body;
    const settings = (id: string) => clients.find((client) => client.id === id).settings(access);
    const env = { PATH: process.env.PATH, HOME: scratch, LANG: 'C.UTF-8', AWS_EC2_METADATA_DISABLED: 'true' };
    const run = async (command: string, ...args: string[]) =>
      (await promisify(execFile)(command, args, { cwd: scratch, env })).stdout;
    const bucket = await TestBucket.create(sdkFor(local.access(strata)), local.connection);
    const large = randomBytes(21 * 1024 ** 2);
    const expectLarge = (path: string) => expect(readFileSync(join(scratch, path)).equals(large)).toBe(true);
    const odd = 'a b+c%é&.txt';
    mkdirSync(join(scratch, 'files'));
    for (const [name, body] of Object.entries({ large, [odd]: 'first', empty: '' }))
      writeFileSync(join(scratch, 'files', name), body);

    writeFileSync(join(scratch, 'rclone.conf'), settings('rclone'));
    const rclone = (...args: string[]) =>
      run('rclone', '--config=rclone.conf', '--s3-upload-cutoff=6M', ...args);
    const remote = `strata:${bucket.name}/rclone`;
    await rclone('sync', 'files', remote);
    await rclone('check', 'files', remote);
    const between = new Date().toISOString();
    writeFileSync(join(scratch, 'files', odd), 'second');
    rmSync(join(scratch, 'files/empty'));
    await expect(rclone('check', 'files', remote)).rejects.toThrow('differences');
    await rclone('sync', 'files', remote);
    await rclone('check', '--download', 'files', remote);
    await rclone('copy', `--s3-version-at=${between}`, remote, 'then');
    expect([odd, 'empty'].map((name) => readFileSync(join(scratch, 'then', name), 'utf8'))).toEqual([
      'first',
      '',
    ]);
    expectLarge('then/large');

    const aws = `aws --endpoint-url ${access.endpoint} s3`;
    const url = `s3://${bucket.name}`;
    const steps = [
      `sync files ${url}/aws`,
      `mv --recursive ${url}/aws ${url}/moved`,
      `sync ${url}/moved aws`,
    ];
    const script = [settings('aws'), ...steps.map((step) => `${aws} ${step}`)].join('\n');
    expect(await run('sh', '-ec', script)).toContain(bucket.name);
    expectLarge('aws/large');
    expect(await bucket.text(`moved/${odd}`)).toBe('second');

    const link = await run(
      '/usr/bin/python3',
      '-c',
      `${settings('boto3')}
s3.upload_file("files/large", "${bucket.name}", "boto")
s3.copy({"Bucket": "${bucket.name}", "Key": "boto"}, "${bucket.name}", "boto copy")
s3.download_file("${bucket.name}", "boto copy", "boto")
print(s3.generate_presigned_url("get_object", {"Bucket": "${bucket.name}", "Key": "moved/${odd}"}))`,
    );
    expectLarge('boto');
    expect(await (await fetch(link.trim())).text()).toBe('second');
    report({
      work: 'rclone, the AWS CLI and boto3 on the local store',
      measured: 'every file came back whole',
    });
  } finally {
    await strata.stop();
  }
});
