import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus, loadavg, release, totalmem, type } from 'node:os';
import type { Reporter, TestCase, TestResult } from '@playwright/test/reporter';
import type { Figure } from './figures';
import { scale } from './scale';

function markdown(rows: string[][]) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}

export default class TableReporter implements Reporter {
  private readonly figures: Figure[] = [];
  private readonly loadAtStart = loadavg()[0];
  private browser = 'no browser';

  onTestEnd(_: TestCase, { status, annotations }: TestResult) {
    if (status !== 'passed') return;
    for (const { type, description } of annotations) {
      if (type === 'figure') this.figures.push(JSON.parse(description));
      if (type === 'browser') this.browser = description;
    }
  }

  async onEnd() {
    if (this.figures.length === 0) return;
    const verdict = (met?: boolean) =>
      met === undefined ? '' : scale !== 1 ? 'not comparable' : met ? 'met' : 'MISSED';
    const rows = this.figures.map(({ work, measured, beside = '', ratio = '', target = '', met }) => [
      work,
      measured,
      beside,
      ratio,
      target,
      verdict(met),
    ]);
    const [rclone] = execFileSync('rclone', ['version', '--config='], { encoding: 'utf8' }).split('\n');
    console.log(`\n${markdown([['Work', 'Strata', 'Beside', 'Ratio', 'Target', 'Result'], ...rows])}\n`);
    console.log(
      `${availableParallelism()} × ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(1)} GiB, ${type()} ${release()}, load ${this.loadAtStart.toFixed(1)} at the start`,
    );
    console.log(`Node ${process.versions.node}, ${this.browser}, ${rclone}`);
    if (scale !== 1) console.log(`NOT COMPARABLE: sizes are ${scale} of those named.`);
    else if (this.figures.some(({ met }) => met === false)) return { status: 'failed' as const };
  }
}
