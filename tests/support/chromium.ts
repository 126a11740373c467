import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';

const PLACES = [
  process.env.MONTY_CHROMIUM,
  '/usr/bin/chromium',
  '/usr/bin/chromium-browser',
  '/usr/bin/google-chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** Software WebGL, and no traffic of the browser's own. */
const ARGUMENTS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/**
 * Call it once in a test file. It gives a function that opens a page in that file's one browser, or
 * skips the test without Chromium. `problems` collects the page's console errors, its uncaught
 * exceptions, its dialogs and its requests to anywhere else.
 */
export function useChromium() {
  let launching;
  afterAll(async () => (await launching)?.close());
  return async function open(context, url, options = {}) {
    const executablePath = PLACES.find((path) => path && existsSync(path));
    if (!executablePath) context.skip('needs Chromium or Chrome; set MONTY_CHROMIUM to its path');
    launching ??= chromium.launch({ executablePath, args: ARGUMENTS });
    const page = await (await launching).newPage(options);
    onTestFinished(() => page.close());
    page.setDefaultTimeout(240_000);
    const problems = [];
    const own = url.startsWith('file:') ? url : `${new URL(url).origin}/`;
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('dialog', (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on('request', (request) => {
      if (!request.url().startsWith(own)) problems.push(`request: ${request.url()}`);
    });
    await page.goto(url);
    return { page, problems };
  };
}
