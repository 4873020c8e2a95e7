// Preloaded into a console, in place of setting the machine's clock. CLOCK_AHEAD_MS gives another error than an hour.
const trueNow = Date.now;
const now = () => trueNow() + Number(process.env.CLOCK_AHEAD_MS ?? 3_600_000);

globalThis.Date = new Proxy(Date, {
  construct: (date, args, target) => Reflect.construct(date, args.length > 0 ? args : [now()], target),
  get: (date, name) => (name === 'now' ? now : date[name]),
});
