interface SampleFile {
  key: string;
  /** Oldest first. Null is a delete. */
  history: (string | null)[];
  protection?: 'hold' | 'retention';
}

const lines = (...rows: string[]): string => `${rows.join('\n')}\n`;

const settings = (timeout: number, ...more: string[]): string =>
  lines('[server]', 'port = 8080', `timeout = ${timeout}`, ...more, '', '[log]', 'level = info');

const sales = (months: string[]): string =>
  lines(
    'month,region,orders,revenue',
    ...months.flatMap((month, m) =>
      ['North', 'South', 'West'].map((region, r) => {
        const orders = 120 + 17 * m + 31 * r;
        return `${month},${region},${orders},${(orders * 42.5).toFixed(2)}`;
      }),
    ),
  );

const page = (heading: string): string =>
  lines('<!doctype html>', '<title>Shop</title>', `<h1>${heading}</h1>`);

const tour = [
  '# Sample bucket',
  '',
  '- app.ini has a history with a delete in it. Restore an earlier version.',
  '- Turn on "Show deleted" to find old-prices.csv, and undelete it.',
  '- legal/supplier-agreement.txt is under legal hold. Try to delete its version.',
];

export const sampleFiles: SampleFile[] = [
  { key: 'README.md', history: [lines(...tour.slice(0, 3)), lines(...tour)] },
  {
    key: 'app.ini',
    history: [
      settings(30),
      settings(60),
      null,
      settings(60, 'retries = 3'),
      settings(45, 'retries = 5', 'workers = 8'),
    ],
  },
  {
    key: 'release.json',
    history: [1, 2, 3].map((minor) => lines(JSON.stringify({ version: `2.${minor}.0` }, null, 2))),
  },
  { key: 'robots.txt', history: [lines('User-agent: *', 'Disallow: /drafts/')] },
  {
    key: 'old-prices.csv',
    history: [lines('item,price', 'bolt,0.10'), lines('item,price', 'bolt,0.12', 'nut,0.05'), null],
  },
  {
    key: 'drafts/launch-plan.md',
    history: [lines('# Launch plan', '', '1. Freeze', '2. Test', '3. Ship'), null],
  },
  {
    key: 'legal/supplier-agreement.txt',
    history: [lines('Supplier agreement (sample)', 'Draft'), lines('Supplier agreement (sample)', 'Final')],
    protection: 'hold',
  },
  { key: 'reports/q1.csv', history: [sales(['Jan', 'Feb', 'Mar'])], protection: 'retention' },
  { key: 'reports/q2.csv', history: [sales(['Apr', 'May', 'Jun']), null] },
  { key: 'reports/q3.csv', history: [sales(['Jul']), sales(['Jul', 'Aug']), sales(['Jul', 'Aug', 'Sep'])] },
  { key: 'site/index.html', history: [page('Opening soon'), page('Welcome'), page('undefined')] },
  { key: 'site/style.css', history: [lines('h1 { font-family: sans-serif; }')] },
];
