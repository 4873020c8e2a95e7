import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect } from '../../support/fixtures';

export async function expectAccessible(page: Page, screen: string) {
  // Firefox ESR 153 crashes when axe inspects the editor's merge view, so these checks run only in Chromium.
  if (page.context().browser()?.browserType().name() === 'firefox') return;
  const tags = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];
  // Loading axe costs more than running it, so a page gets it once.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
  // Tooltips and menus float above the page like dialogs, so they are in none of its landmarks.
  const regionMatcher = 'dialog, [role=dialog], [role=alertdialog], svg, [data-radix-popper-content-wrapper]';
  const { violations } = await new AxeBuilder({ page, axeSource })
    .options({
      iframes: false,
      resultTypes: ['violations'],
      checks: { region: { options: { regionMatcher } } },
    })
    .setLegacyMode()
    .withTags(tags)
    .analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  expect.soft(found, screen).toEqual([]);
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), `${screen} fits`)
    .toBeLessThanOrEqual(0);
}
