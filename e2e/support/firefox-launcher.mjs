#!/usr/bin/env node
// Starts Firefox for Playwright, and relays WebDriver BiDi between them. The relay fills two gaps in Playwright's
// support for that protocol. It changes nothing in the pages under test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { WebSocket, WebSocketServer } from 'ws';

/** Playwright sets each context's colour scheme with this command, which Firefox ESR does not have yet. */
const missingCommand = 'emulation.setMediaFeaturesOverride';

/** Playwright's `fill` assigns to `value`, which React does not take for input. The browser's own editing is used instead. */
const withRealInput = (message) =>
  message.replace(
    /window\.__pw_bidiInsertText\((\w+)\)/,
    "void document.execCommand('insertText', false, $1)",
  );

function relay(playwright, address) {
  const browser = new WebSocket(address);
  const opened = once(browser, 'open');
  browser.on('message', (message) => playwright.send(String(message))).on('close', () => playwright.close());
  playwright.on('close', () => browser.close());
  playwright.on('message', async (message) => {
    const { id, method } = JSON.parse(message);
    await opened;
    if (method !== missingCommand) browser.send(withRealInput(String(message)));
    else playwright.send(JSON.stringify({ type: 'success', id, result: {} }));
  });
}

const command = process.env.STRATA_TEST_FIREFOX ?? 'firefox-esr';
// A release build ignores the preference for its remote settings server without this variable.
const env = { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' };
const firefox = spawn(command, process.argv.slice(2), { env, stdio: ['ignore', 'inherit', 'pipe'] });
firefox.on('exit', (code) => process.exit(code ?? 1));
firefox.on('error', () => {
  console.error(`${command} cannot be started. On Debian, run: apt-get install firefox-esr`);
  process.exit(1);
});

for await (const line of createInterface(firefox.stderr)) {
  const address = /BiDi listening on (ws:\S+)/.exec(line)?.[1];
  if (!address) {
    console.error(line);
    continue;
  }
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  server.on('connection', (playwright, { url }) => relay(playwright, address + url));
  await once(server, 'listening');
  console.error(line.replace(address, `ws://127.0.0.1:${server.address().port}`));
}
