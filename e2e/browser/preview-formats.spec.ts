import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import {
  logFrame,
  paxEntry,
  tarEntry,
  tarOf,
  withRawName,
  zipOf,
  zipOfMany,
  zstdFrame,
} from '../../lib/client/preview/test-support/archives';
import {
  compoundFile,
  documentOf,
  paragraph,
  workbookOf,
} from '../../lib/client/preview/test-support/office';
import { expect, test } from '../support/fixtures';
import { share } from '../support/shares';
import { button, link, panel, rowsOf } from './support/screen';

const tag = '@minio-too';
const entries = (page: Page) => rowsOf(page, 'Entries');
const markup = '<img src=x onerror=alert(1)>';

async function saved(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, `Download ${name}`).click()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

async function shows(page: Page, key: string, text: string) {
  await link(page, key).click();
  await expect(panel(page).getByRole('tabpanel')).toContainText(text);
}

/** Collects script errors and breaches of the Content-Security-Policy. */
function watchErrors(page: Page) {
  const errors: string[] = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  return errors;
}

test(
  'archives list their entries, and one entry is downloaded by ranges',
  { tag },
  async ({ page, api, bucket }) => {
    const report = Buffer.concat([randomBytes(100_000), Buffer.alloc(200_000)]);
    const zip = await zipOf(
      {
        'video.bin': [randomBytes(1_000_000), { level: 0 }],
        '2026/report.bin': report,
        japanese: ['text', withRawName('93fa967b2e747874')],
        'secret.txt': ['text', { password: 'open' }],
        [markup]: ['to be damaged', { level: 0 }],
      },
      { zip64: true },
    );
    zip.write('TO', zip.indexOf('to be damaged'));
    const longName = `${'folder/'.repeat(20)}notes.txt`;
    const tar = tarOf(paxEntry('path', longName), tarEntry('cut', 'from the tar'));
    const size = 20 * 2 ** 20;
    await bucket.fill({
      'a.zip': zip,
      'b.zip': zipOfMany(1200),
      'c.zip': zip.subarray(0, 1000),
      'd.tar': tar,
      'e.tar.zst': zstdFrame(tarEntry('disk.img', '', { size }), { byte: 0, times: size }, tar),
      'f.tgz': gzipSync(tarOf(tarEntry('packed.txt', 'text'))),
    });
    const errors = watchErrors(page);
    let received = 0;
    page.on(
      'response',
      (reply) => reply.status() === 206 && (received += Number(reply.headers()['content-length'])),
    );

    await page.goto(bucket.page({ key: 'a.zip', tab: 'preview' }));
    await expect(entries(page)).toContainText([
      'video.bin',
      '2026/report.bin',
      'ô·û{.txt',
      'Encrypted',
      markup,
    ]);
    await page.getByLabel('Encoding of names').selectOption('shift_jis');
    await expect(entries(page).nth(2)).toContainText('日本.txt');
    const { name, bytes } = await saved(page, '2026/report.bin');
    expect([name, bytes.equals(report)]).toEqual(['report.bin', true]);
    expect(received).toBeLessThan(500_000);
    await expect(button(page, 'Download secret.txt')).toHaveAccessibleDescription(
      /encrypted with a password/,
    );
    await button(page, `Download ${markup}`).click();
    await expect(panel(page).getByRole('alert')).toContainText('its checksum does not match');

    await shows(page, 'b.zip', '1,200 entries');
    await page.getByLabel('Filter entries').fill('1199');
    await expect(entries(page)).toHaveText([/001199/]);
    await shows(page, 'c.zip', 'The file is incomplete');
    await shows(page, 'd.tar', longName);
    expect(await saved(page, longName)).toEqual({ name: 'notes.txt', bytes: Buffer.from('from the tar') });
    await shows(page, 'e.tar.zst', 'only its start has been read');
    await button(page, 'List more entries').click();
    await expect(entries(page)).toContainText(['disk.img', longName]);
    await shows(page, 'f.tgz', 'packed.txt');
    expect(errors).toEqual([]);

    const limited = await share(api, bucket, { key: 'a.zip', maxDownloads: 1 });
    await page.goto(limited.url);
    await button(page, 'Preview').click();
    expect((await saved(page, '2026/report.bin')).bytes.equals(report)).toBe(true);
    expect((await saved(page, 'video.bin')).bytes.length).toBe(1_000_000);
  },
);

test(
  'workbooks, documents, JSON Lines and zstd text show their true values',
  { tag },
  async ({ page, bucket }) => {
    const escaped = markup.replace('<', '&lt;');
    await bucket.fill({
      'a.xlsx': await workbookOf(
        {
          Sales:
            '<row><c t="s"><v>0</v></c><c s="1"><v>45351</v></c><c s="2"><f>1/8</f><v>0.125</v></c></row>',
          Notes: '<row r="2"><c r="B2"><f>Sales!C1</f></c></row>',
        },
        { strings: [`<t>${escaped}</t>`], formats: ['d mmm yyyy', 9], hidden: 'Notes' },
      ),
      'b.xlsx': compoundFile('EncryptedPackage'),
      'c.docx': await documentOf(paragraph('Dear reader,') + paragraph(escaped)),
      'd.jsonl.gz': gzipSync('{"id":12345678901234567890,"tags":["a"]}\n{"id":\n'),
      'e.log.zst': Buffer.concat([zstdFrame('first frame\n'), logFrame]),
      'f.log.zst': zstdFrame('the start of 8 GiB\n', { byte: 0x0a, times: 2 ** 33 }),
      'g.log.zst': logFrame.subarray(0, -6),
    });
    const errors = watchErrors(page);
    const cells = (table: string) => rowsOf(page, table).getByRole('cell');

    await page.goto(bucket.page({ key: 'a.xlsx', tab: 'preview' }));
    await expect(cells('Cells')).toHaveText(['1', markup, '2024-02-29', '0.125']);
    await page.getByLabel('Number formats').check();
    await expect(cells('Cells')).toHaveText(['1', markup, '29 Feb 2024', '13%']);
    await page.getByLabel('Sheet', { exact: true }).selectOption('Notes (hidden)');
    await expect(cells('Cells')).toHaveText(['1', '', '', '2', '', '=Sales!C1']);
    await expect(panel(page)).toContainText('no saved result for 1 formula');
    await page.getByLabel('Show as').selectOption('ZIP');
    await expect(entries(page).nth(1)).toContainText('xl/workbook.xml');
    await shows(page, 'b.xlsx', 'encrypted with a password');
    await shows(page, 'c.docx', `Dear reader,\n${markup}`);
    await shows(page, 'd.jsonl.gz', 'Line 2 is not valid JSON');
    await expect(cells('Rows')).toHaveText(['1', '12345678901234567890', '["a"]', '', '2', '', '', '{"id":']);
    await shows(page, 'e.log.zst', 'first frame');
    await expect(panel(page)).toContainText('line 2 of the log');
    await shows(page, 'f.log.zst', 'the start of 8 GiB');
    await expect(panel(page)).toContainText('this is its first 16 MiB');
    await shows(page, 'g.log.zst', 'The zstd data ends too early');
    expect(errors).toEqual([]);
  },
);
