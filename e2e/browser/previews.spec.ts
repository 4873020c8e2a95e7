import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import { png, wav, webm } from './support/sample-media';
import { button, chooseFromMenu, historyRows, link, panel, rowsOf } from './support/screen';

test('each kind of file has its preview, and no stored page ever runs', async ({ page, bucket }) => {
  await page.setContent('<p>First page</p><p style="break-before: page">Second page</p>');
  const script = '<script>top.ran = fetch("/ran")</script>';
  const files = {
    'a.csv': Buffer.from('\uFEFFSales 2026\r\n\r\nitem;price\r\n"two\r\nlines";007,50\r\n', 'utf16le'),
    'b.json': '{"id":12345678901234567890}',
    'c.md': `# Title\n\n${script}\n\n[link](javascript:alert(1))`,
    'd.pdf': await page.pdf(),
    'e.parquet': Buffer.from(
      parquetWriteBuffer({ columnData: [{ name: 'city', data: ['Oslo', 'Lima'], type: 'STRING' }] }),
    ),
    'f.log.gz': gzipSync('unpacked line\n'),
    'g.bin': Buffer.from([0, 1, 0xfe, 0x41]),
    'h.png': await png(page, 24),
    'i.wav': wav(60),
    'j.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20" onload="fetch('/ran')">${script}</svg>`,
    'k.pdf': `<html>${script}</html>`,
    'l.png': `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`,
    'm.webm': await webm(page, ['red', 'red', 'blue', 'red']),
    'n.csv': Buffer.concat([Buffer.from('city,size\nKöln,Größe\nZürich,\0\nBesançon,'), Buffer.from([0xff])]),
  };
  await bucket.fill(files, { ContentType: 'text/html' });
  const trouble = [];
  page.on('request', (request) => request.url().endsWith('/ran') && trouble.push('a script ran'));
  page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
  page.on('pageerror', (error) => trouble.push(error.message));
  await page.goto(bucket.page({ key: 'a.csv', tab: 'preview' }));
  await expect(rowsOf(page, 'Rows').getByRole('cell')).toHaveText(['1', 'two↵lines', '007,50']);
  await expect(panel(page).getByRole('columnheader')).toHaveText(['Row', 'item', 'price']);
  await expect(panel(page)).toContainText('Sales 2026');
  await expectAccessible(page, 'a table');
  const shows = async (key: string, text: string) => {
    await link(page, key).click();
    await expect(panel(page).getByRole('tabpanel')).toContainText(text);
  };
  await shows('b.json', '  "id": 12345678901234567890');
  await shows('c.md', script);
  await expect(panel(page).getByRole('heading', { name: 'Title' })).toBeVisible();
  await expect(link(panel(page), 'link')).toHaveCount(0);
  await shows('d.pdf', 'First page');
  await button(page, 'Go forward').click();
  await expect(panel(page)).toContainText('Second page');
  await shows('e.parquet', 'Lima');
  await page.getByLabel('Schema').check();
  await expect(rowsOf(page, 'Schema')).toHaveText([/city.*BYTE_ARRAY/]);
  await shows('f.log.gz', 'unpacked line');
  await shows('g.bin', '00 01 fe 41');
  await shows('h.png', '24 × 24 pixels');
  await link(page, 'i.wav').click();
  await expect(page.locator('audio')).toHaveJSProperty('duration', 60);
  const reached = await page.locator('audio').evaluate(async (audio) => {
    audio.currentTime = 50;
    await new Promise((resolve) => (audio.onseeked = resolve));
    return audio.currentTime;
  });
  expect(reached).toBe(50);
  await shows('j.svg', '30 × 20 pixels');
  await shows('k.pdf', script);
  await shows('l.png', script);
  const ranged = page.waitForResponse((reply) => reply.request().resourceType() === 'media');
  await link(page, 'm.webm').click();
  await expect(page.locator('video')).toHaveJSProperty('duration', 40);
  expect((await ranged).status()).toBe(206);
  await page.locator('video').evaluate((video) => (video.currentTime = 25));
  const isBlue = (video) => {
    const canvas = document.createElement('canvas').getContext('2d');
    canvas.drawImage(video, 0, 0);
    return canvas.getImageData(8, 8, 1, 1).data[2] > 200;
  };
  await expect.poll(() => page.locator('video').evaluate(isBlue)).toBe(true);
  await shows('n.csv', 'Besançon');
  expect(trouble).toEqual([]);
});

test('a long log opens at either end by ranges, and any two versions compare', async ({
  page,
  bucket,
  api,
}) => {
  await bucket.put('big.log', Array.from({ length: 300_000 }, (_, line) => `entry ${line}\n`).join(''));
  const first = await bucket.put('app.ini', 'port=1\nname=a\n', {
    Metadata: { run: '1' },
    Tagging: 'env=dev',
  });
  await bucket.put('app.ini', 'port=2\nname=a\n', { Metadata: { run: '2' }, CacheControl: 'no-cache' });
  await api.put(`${bucket.path}/content?key=app.ini`, {
    body: 'port=2\nname=a\nmore=yes\n',
    headers: { 'if-match': '*' },
  });
  const older = await bucket.put('logo.png', await png(page, 16));
  await bucket.put('logo.png', await png(page, 32));
  let received = 0;
  page.on(
    'response',
    (reply) =>
      /content\?key=big/.test(reply.url()) && (received += Number(reply.headers()['content-length'])),
  );
  await page.goto(bucket.page({ key: 'big.log', tab: 'preview' }));
  await expect(page.getByText('entry 0', { exact: true })).toBeVisible();
  await button(page, 'Go to the end').click();
  await expect(page.getByText('entry 299999')).toBeInViewport();
  expect(received).toBe(2 * 256 * 1024);

  await page.goto(bucket.page({ key: 'app.ini', tab: 'history' }));
  await expect(historyRows(page).first()).toContainText(/\+9 B.*by STRATA_ADMIN_TOKEN/);
  await expect(historyRows(page).nth(1)).not.toContainText(' by ');
  await button(historyRows(page).last(), 'Show metadata').click();
  await expect(page.getByRole('dialog')).toContainText('Tag envdev');
  await page.keyboard.press('Escape');
  await chooseFromMenu(historyRows(page).first(), 'Compare with the previous version');
  await expect(page.locator('.cm-changedLine')).toContainText(['more=yes']);
  await page.getByLabel('Before', { exact: true }).selectOption(first);
  await expect(page.locator('.cm-merge-a .cm-changedLine')).toHaveText(['port=1']);
  await expect(rowsOf(page, 'Changed details')).toContainText([
    /Metadata run12/,
    /Tag envdevnot set/,
    /Cache-Controlnot setno-cache/,
  ]);
  await expectAccessible(page, 'a comparison');
  await page.setViewportSize({ width: 390, height: 844 });
  await expect(page.locator('.cm-deletedChunk')).toContainText(['port=1']);
  await page.goto(bucket.page({ key: 'logo.png', tab: 'history', compare: older }));
  await expect(page.getByText(/pixels/)).toHaveText(['16 × 16 pixels', '32 × 32 pixels']);
});
