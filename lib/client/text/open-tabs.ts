// Gives each browser tab an id that survives a reload, and tells whether the tab with an id is still open.

const idKey = 'strata:tab';
const nameOf = (tab: string): string => `strata:open-tab:${tab}`;
/** Browsers offer Web Locks only on HTTPS and on localhost. Elsewhere, a tab keeps a mark in localStorage. */
const hasLocks = (): boolean => 'locks' in navigator;
/** A tab that crashed cannot remove its mark. A tab in the background may renew it only once a minute. */
const markLifeMs = 5 * 60_000;

export async function isTabOpen(tab: string): Promise<boolean> {
  if (!hasLocks()) return Date.now() - Number(localStorage.getItem(nameOf(tab))) < markLifeMs;
  const { held = [] } = await navigator.locks.query();
  return held.some(({ name }) => name === nameOf(tab));
}

/** Holds the id for as long as this page lives. Resolves to false if another tab has it. */
async function hold(tab: string): Promise<boolean> {
  if (hasLocks())
    return new Promise((resolve, reject) => {
      navigator.locks
        .request(nameOf(tab), { ifAvailable: true }, (lock) => {
          resolve(lock !== null);
          return lock && new Promise(() => undefined);
        })
        .catch(reject);
    });
  if (await isTabOpen(tab)) return false;
  const mark = (): void => localStorage.setItem(nameOf(tab), String(Date.now()));
  mark();
  setInterval(mark, 30_000);
  addEventListener('pageshow', mark);
  addEventListener('pagehide', () => localStorage.removeItem(nameOf(tab)));
  return true;
}

async function claimId(): Promise<string> {
  // A duplicated tab starts with a copy of sessionStorage, so the id may belong to another tab.
  const remembered = sessionStorage.getItem(idKey);
  if (remembered && (await hold(remembered))) return remembered;
  const tab = crypto.getRandomValues(new Uint32Array(2)).join('-');
  await hold(tab);
  sessionStorage.setItem(idKey, tab);
  return tab;
}

let claimed: Promise<string> | undefined;

export function thisTab(): Promise<string> {
  return (claimed ??= claimId());
}

/** Keeps a tab's drafts its own after a reload, even on a page that has no editor. */
export async function reclaimTab(): Promise<void> {
  try {
    if (sessionStorage.getItem(idKey)) await thisTab();
  } catch {
    // The browser refuses storage, so there are no drafts.
  }
}
