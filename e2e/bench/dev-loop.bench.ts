import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { button, chooseFiles, signInWith } from '../browser/support/screen';
import { summary } from '../browser/support/uploads';
import { sdkFor } from '../support/back-ends';
import { freePorts } from '../support/free-ports';
import { admin, runStrata, storeKeys } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { report, secondsOf } from './support/figures';

const root = join(import.meta.dirname, '../..');
const compiling = { timeout: 120_000 };

/** The edits are made in a copy. It gets hard links to the packages, because Turbopack does not follow a link out of it. */
function copyProject(copy: string) {
  mkdirSync(copy, { recursive: true });
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: root,
  });
  execFileSync('xargs', ['-0', 'cp', '--parents', '-t', copy], { cwd: root, input: files });
  execFileSync('cp', ['-al', join(root, 'node_modules'), copy]);
}

test('An edit in npm run dev', async ({ page }, testInfo) => {
  test.setTimeout(240_000);
  const copy = testInfo.outputPath('project');
  copyProject(copy);
  const replaceIn = (file: string, text: string, replacement: string) =>
    writeFileSync(join(copy, file), readFileSync(join(copy, file), 'utf8').replace(text, replacement));
  const [port, storePort] = await freePorts(2);
  const url = `http://127.0.0.1:${port}`;
  const settings = {
    STRATA_ADMIN_EMAIL: admin.email,
    STRATA_ADMIN_PASSWORD: admin.password,
    STRATA_STORE_PORT: String(storePort),
    STRATA_STORE_ACCESS_KEY: storeKeys.accessKeyId,
    STRATA_STORE_SECRET_KEY: storeKeys.secretAccessKey,
  };
  const dev = runStrata(['--port', String(port)], settings, [
    process.execPath,
    join(copy, 'scripts/dev.mjs'),
  ]);
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on(
    'console',
    (message) => /Content.Security.Policy/.test(message.text()) && errors.push(message.text()),
  );
  try {
    await dev.printed(/Strata is ready/);
    const connected = page.waitForEvent('console', {
      predicate: (line) => line.text() === '[HMR] connected',
      ...compiling,
    });
    const reply = await page.goto(`${url}/sign-in`, compiling);
    expect(reply.headers()['content-security-policy']).toContain("'strict-dynamic'");
    await connected;
    await page.getByLabel('Email').fill('typed before the edits');

    let label = 'Sign in';
    const relabel = async (next: string) => {
      replaceIn('components/sign-in/sign-in-form.tsx', `action="${label}"`, `action="${next}"`);
      label = next;
      // Unlike an assertion, which retries at growing intervals, this looks at every frame.
      await page.waitForFunction(
        (text) => [...document.querySelectorAll('button')].some((it) => it.textContent === text),
        next,
        { timeout: 30_000 },
      );
    };
    const edits = [];
    for (const next of ['One', 'Two', 'Three', 'Four', 'Sign in'])
      edits.push(await secondsOf(() => relabel(next)));
    await expect(page.getByLabel('Email')).toHaveValue('typed before the edits');
    const [fastest, , median, , slowest] = edits.sort((a, b) => a - b);
    report({
      work: 'A component edit shows in npm run dev',
      measured: `${median.toFixed(1)} s (${fastest.toFixed(1)} to ${slowest.toFixed(1)})`,
      target: 'about 2 s',
      met: median <= 2,
    });

    const restart = await secondsOf(async () => {
      appendFileSync(join(copy, 'lib/server/web-server.ts'), "console.log(new Error('edited').stack);\n");
      await dev.printed(/Error: edited\n.*lib\/server\/web-server\.ts:\d+[^]*Strata is ready/);
    });
    report({ work: 'A server edit runs in npm run dev', measured: `${restart.toFixed(1)} s` });
    // Hot reloading must survive the restart.
    await relabel('After the restart');
    await relabel('Sign in');

    await signInWith(page, admin);
    await expect(button(page, 'Sign in')).toBeHidden(compiling);
    const s3 = sdkFor({ endpoint: `http://127.0.0.1:${storePort}`, ...storeKeys });
    const bucket = await TestBucket.create(s3, 'local', { corsFor: url });
    await page.goto(url + bucket.page(), compiling);
    await chooseFiles(page, { 'a.txt': 'text' });
    await expect(summary(page)).toHaveText('1 uploaded', compiling);
    expect(await bucket.text('a.txt')).toBe('text');
    expect(errors).toEqual([]);

    expect(['dist', '.next/BUILD_ID', 'strata-data'].filter((path) => existsSync(join(copy, path)))).toEqual(
      [],
    );
    expect((await dev.signal('SIGTERM')).code).toBe(0);
  } finally {
    writeFileSync(testInfo.outputPath('output.txt'), (await dev.signal('SIGTERM')).output);
    rmSync(copy, { recursive: true, force: true });
  }
});
