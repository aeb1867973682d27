// The installed package in Chromium, through Vite without any configuration. All pages are served on loopback.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build, createLogger, createServer, preview } from 'vite';
import { hasChromium, launchChromium } from '../support/chromium.js';

const LOOPBACK = { host: '127.0.0.1', port: 0 };

async function serveBuilt(root) {
  const warnings = [];
  const warn = (text) => /larger than|PLUGIN_TIMINGS/.test(text) || warnings.push(text);
  await build({
    root,
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('silent'), warn, warnOnce: warn },
  });
  assert.deepEqual(warnings, []);
  return preview({ root, configFile: false, logLevel: 'silent', preview: LOOPBACK });
}

async function serveSource(root) {
  return (await createServer({ root, configFile: false, logLevel: 'silent', server: LOOPBACK })).listen();
}

/** `project` is a folder in which the package is installed, with a copy of `fixtures`. */
export function testInBrowser(project) {
  describe('in a browser', { skip: !hasChromium && 'no chromium on PATH' }, () => {
    let browser;
    before(async () => (browser = await launchChromium()));
    after(() => browser?.close());

    /** Fails if the page logs an error, sends anything, or asks for anything but its own files. */
    async function visit(server, action) {
      const [url] = server.resolvedUrls.local;
      const page = await browser.newPage();
      page.setDefaultTimeout(120_000);
      const complaints = [];
      page.on('pageerror', (error) => complaints.push(error.message));
      page.on('console', (entry) => /error|warning/.test(entry.type()) && complaints.push(entry.text()));
      page.on('request', (request) => {
        const isOwn = request.url().startsWith(url) || /^(data|blob):/.test(request.url());
        if (!isOwn || request.method() !== 'GET') complaints.push(request.url());
      });
      try {
        await page.goto(url);
        await action(page);
        assert.deepEqual(complaints, []);
      } finally {
        await page.close();
        await server.close();
      }
    }

    for (const [name, serve] of Object.entries({ build: serveBuilt, 'development server': serveSource })) {
      test(`Vite's ${name} gives a page and a Web Worker what Node gives`, async () => {
        const { certificateOf, graph, outcomes } = await import(
          pathToFileURL(join(project, 'application.js'))
        );
        const { results } = await outcomes({ threads: 1 });
        const path = join(project, 'proof.jsonl');
        const verified = await certificateOf(graph(20, 4), path);
        assert.equal(verified.status, 'optimal');
        await visit(await serve(join(project, 'page')), async (page) => {
          for (const place of ['inPage', 'inWorker']) {
            await page.waitForFunction((key) => key in globalThis, place);
            const seen = await page.evaluate(
              ([key, text]) => globalThis[key](text),
              [place, readFileSync(path, 'utf8')],
            );
            assert.deepEqual(seen, {
              isolated: false,
              results,
              warnings: [],
              twoThreads: [
                'No threads can start, since branch-and-price is in a browser. The solve runs on one thread.',
              ],
              others: [
                ['optimal', 3],
                ['optimal', 2],
              ],
              read: [['café, noir', 'thé']],
              aborted: ['feasible', 'signal'],
              verified,
              forged: false,
              checkpoint: 'InputError: The option checkpoint needs Node, and does not work in a browser.',
            });
          }
        });
      });
    }

    test('the example solves a dropped file, stops at will, and refuses a bad one', async () => {
      const examples = join(project, 'node_modules/branch-and-price/examples');
      cpSync(join(examples, 'browser'), join(project, 'example'), { recursive: true });
      const { graph } = await import(pathToFileURL(join(project, 'application.js')));
      const rows = graph(150, 8).instance.neighbors.flatMap((clients, at) =>
        [...clients].map((to) => `s${at},c${to}`),
      );
      await visit(await serveBuilt(join(project, 'example')), async (page) => {
        async function solveDropped(text, k) {
          const dataTransfer = await page.evaluateHandle((content) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([content], 'dropped.csv'));
            return transfer;
          }, text);
          await page.dispatchEvent('#drop', 'drop', { dataTransfer });
          await page.fill('#k', String(k));
          await page.click('#solve');
        }
        const status = async () => {
          await page.waitForSelector('#solve:enabled');
          return page.textContent('#status');
        };
        const report = () => page.frameLocator('#report iframe').locator('body').innerText();

        await solveDropped(readFileSync(join(examples, 'data/channels.csv'), 'utf8'), 5);
        assert.equal(await status(), 'Optimal: 211 is the proved minimum.');
        assert.equal(await page.textContent('#gap'), '0.00%');
        assert.match(await report(), /dropped\.csv.*cooking/s);
        const [download] = await Promise.all([page.waitForEvent('download'), page.click('#report a')]);
        assert.match(readFileSync(await download.path(), 'utf8'), /^<!doctype html>.*cooking/is);

        await solveDropped(`service,client\n${rows.join('\n')}`, 8);
        await page.waitForSelector('figure:visible');
        await page.click('#stop');
        assert.match(await status(), /^Stopped: \d+ is the best found, and not proved/);
        assert.ok(Number(await page.textContent('#lower')) < Number(await page.textContent('#upper')));

        await page.click('summary');
        await page.fill('#min-value', '4');
        await solveDropped('movie,user,rating\na,x,5\na,y,1\nb,x,4\nb,y,4\nc,z,5\n', 1);
        assert.equal(await status(), 'Optimal: 5 is the proved minimum.');

        await solveDropped('%PDF-1.7', 2);
        assert.match(await status(), /^dropped\.csv: this is a PDF document/);
      });
    });
  });
}
