import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** Opens a page on loopback that runs `script` as a module, and gives it to `use`. */
export async function withPage({ script, policy }, use) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (!executablePath) throw new Error('These tests need chromium on the PATH');

  const server = createServer((request, response) => {
    const isScript = request.url === '/main.js';
    if (policy) response.setHeader('content-security-policy', policy);
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(
      isScript ? script : '<!doctype html><script type="module" src="/main.js"></script>',
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  let browser;
  try {
    browser = await chromium.launch({ executablePath, args: OFFLINE });
    const page = await browser.newPage();
    const printed = [];
    page.on('console', (message) => printed.push(message.text()));
    page.on('pageerror', (error) => printed.push(`Uncaught ${error.message}`));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return await use(page, printed);
  } finally {
    await browser?.close();
    server.close();
  }
}
