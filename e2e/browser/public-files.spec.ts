// These are browser tests so that `--packaged` and `npm run test:package` run them against the installed package.
import { expect, test } from '@playwright/test';
import { freePorts } from '../support/free-ports';
import { startStrata } from '../support/strata';

const tag = ['@main-job', '@any-storage'];

for (const subPath of ['', '/tools/storage']) {
  test(
    `the icons, the manifest and robots.txt are served at ${subPath}/`,
    { tag },
    async ({ page, request }) => {
      const [port] = await freePorts(1);
      const url = `http://127.0.0.1:${port}${subPath}`;
      const strata = await startStrata({ port, env: { STRATA_URL: url, STRATA_STORE: 'off' } });
      try {
        await page.goto(`${url}/sign-in`);
        const devTools = await page.context().newCDPSession(page);
        const manifest = await devTools.send('Page.getAppManifest');
        expect(manifest).toMatchObject({ url: `${url}/manifest.webmanifest`, errors: [] });
        expect(manifest.manifest).toMatchObject({ name: 'Strata', startUrl: `${url}/` });

        const linked = await page
          .locator('link[rel$=icon]')
          .evaluateAll((links: HTMLLinkElement[]) => links.map(({ href }) => href));
        const inManifest = JSON.parse(manifest.data).icons.map(({ src }) => new URL(src, manifest.url).href);
        const served = {};
        for (const icon of [...linked, ...inManifest, `${url}/favicon.ico`])
          served[icon] = (await request.get(icon)).headers()['content-type'];
        expect(served).toEqual({
          [`${url}/favicon.ico`]: 'image/svg+xml',
          [`${url}/icon.svg`]: 'image/svg+xml',
          [`${url}/icon-192.png`]: 'image/png',
          [`${url}/icon-512.png`]: 'image/png',
          [`${url}/apple-touch-icon.png`]: 'image/png',
        });
        expect(await (await request.get(`${url}/robots.txt`)).text()).toBe('User-agent: *\nDisallow: /\n');
      } finally {
        await strata.stop();
      }
    },
  );
}
