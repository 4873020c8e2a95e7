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
  // A toast that times out during the check is measured while it fades.
  const hasFaded = async ({ html }) =>
    html.includes('data-title') &&
    (await page
      .locator('[data-sonner-toast][data-removed=false]')
      .filter({ hasText: html.replace(/<[^>]*>/g, '') })
      .count()) === 0;
  const found: string[] = [];
  for (const { id, nodes } of violations)
    for (const node of nodes)
      if (id !== 'color-contrast' || !(await hasFaded(node)))
        found.push(`${id}: ${node.html} ${node.failureSummary}`);
  expect.soft(found, screen).toEqual([]);
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), `${screen} fits`)
    .toBeLessThanOrEqual(0);
}
