import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { binPacking, routing } from '../../../src/index.js';
import { renderReport } from '../../../src/report/html/index.js';
import { hasChromium, launchChromium } from '../../support/chromium.js';
import { bicliqueOf, bicliqueRun, randomBiclique, recorderOf, resultOf } from './runs.js';

if (!hasChromium) process.stderr.write('Skipped the browser tests of the report: no chromium on PATH.\n');

/** The contrast ratio of WCAG 2 between two CSS rgb() colours. */
function contrast(...colours) {
  const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const luminances = colours.map((colour) => {
    const [red, green, blue] = colour.match(/\d+/g).map((value) => linear(value / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(...luminances) / Math.min(...luminances);
}

describe.skipIf(!hasChromium)('the report in a browser', () => {
  // A new page takes longer than most of these tests, so they share one.
  let browser, tab;
  const complaints = [];
  beforeAll(async () => {
    browser = await launchChromium();
    tab = await browser.newPage({ offline: true });
    tab.setDefaultTimeout(150_000);
    tab.on('request', (request) => complaints.push(request.url()));
    tab.on('console', (message) => complaints.push(message.text()));
  });
  afterAll(() => browser?.close());

  /** Opens a report, and fails if the page asks for anything or logs an error. */
  async function open(problem, runs, { title = 'Title', viewport = { width: 1280, height: 720 } } = {}) {
    await tab.setViewportSize(viewport);
    await tab.emulateMedia({ media: 'screen', colorScheme: 'light' });
    await tab.setContent(renderReport({ title, problem, runs }));
    expect(complaints.splice(0)).toEqual([]);
    return tab;
  }

  it('shows labels as text, wherever they stand', async () => {
    const labels = ['<b>bold</b>', '"quoted" & \'single\'', '</title></svg><i>', '&amp; 007'];
    const problem = bicliqueOf([[0], [1], [2], [3]], 4, 2, { serviceLabels: labels, clientLabels: labels });
    const run = bicliqueRun(problem, { nodes: 3 });
    run.recorder.listen({ ...run.recorder.nodes[1], id: 3, decision: labels[2] });
    run.recorder.listen({ type: 'warning', message: labels[0] });
    run.result.pricing[0].name = labels[0];
    const page = await open(problem, [run], { title: labels[2] });
    expect(await page.title()).toBe(labels[2]);
    for (const list of ['article > .labels li', '.rows li', '.columns li']) {
      expect((await page.locator(list).allTextContents()).sort()).toEqual(labels.toSorted());
    }
    expect(await page.locator('b, i, script').count()).toBe(0);
  });

  it('shows labels as text in bars and on maps, which fit a phone', async () => {
    const labels = ['<b>"x"</b>', '</title></svg><i>'.padEnd(70, 'w')];
    const packing = binPacking({ capacity: 10, weights: [6, 3], items: labels });
    const tour = routing({
      depot: { x: 0, y: 0 },
      customers: labels.map((label, x) => ({ label, x, y: 1 })),
    });
    for (const [problem, marks] of [
      [packing, '.fill p:last-child'],
      [tour, '.map title'],
    ]) {
      const run = { result: resultOf({ groups: [labels] }), recorder: recorderOf([]) };
      const page = await open(problem, [run], { viewport: { width: 360, height: 700 } });
      const texts = await page.locator(marks).allTextContents();
      expect(texts).toEqual(labels.map((label) => expect.stringContaining(label)));
      expect(await page.locator('i, b:has-text("x")').count()).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
  });

  it('shows the label of a part of a bar whole, or its size, or nothing', async () => {
    const items = ['beam', 'a shelf with a long name', 'peg'];
    const problem = binPacking({ capacity: 2000, weights: [1500, 246, 45], items });
    const page = await open(problem, [{ result: resultOf({ groups: [items] }), recorder: recorderOf([]) }]);
    await page.setViewportSize({ width: 360, height: 700 });
    const shown = await page
      .locator('.fill span')
      .evaluateAll((labels) =>
        labels
          .filter((label) => label.offsetTop < label.parentElement.offsetHeight)
          .map((label) => [label.textContent, label.offsetWidth <= label.parentElement.offsetWidth]),
      );
    // The whole name lies on top of the size.
    expect(shown).toEqual(['1500', 'beam (1500)', '246'].map((text) => [text, true]));
  });

  it("shows every column of a route's timetable, on a screen and on paper", async () => {
    const customers = Array.from({ length: 6 }, (_, at) => ({
      label: `Customer number ${at}`,
      x: 900 * at,
      y: 1234,
      window: [0, 10_000],
    }));
    const problem = routing({ depot: { x: 0, y: 0 }, customers });
    const result = resultOf({ groups: customers.map(({ label }) => [label]) });
    const page = await open(problem, [{ result, recorder: recorderOf([]) }]);
    expect(await page.locator('article td').allTextContents()).toContain('1,527.34');
    for (const [media, width] of [
      ['screen', 1280],
      ['screen', 720],
      ['print', 700],
    ]) {
      await page.emulateMedia({ media });
      await page.setViewportSize({ width, height: 700 });
      const hidden = await page
        .locator('.scroll')
        .evaluateAll((boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth));
      expect(Math.max(...hidden), `${media} at ${width}`).toBe(0);
    }
  });

  it('prints every group that a screen folds away, and only the start of a list of nodes', async () => {
    const problem = randomBiclique(20, 12, 0.25, 20);
    const page = await open(problem, [bicliqueRun(problem, { nodes: 100 })]);
    const counts = () =>
      Promise.all(
        ['article', '.nodes tbody tr', '.printed'].map((part) =>
          page.locator(part).evaluateAll((all) => all.filter((each) => each.checkVisibility()).length),
        ),
      );
    expect(await counts()).toEqual([12, 100, 0]);
    await page.emulateMedia({ media: 'print' });
    expect(await counts()).toEqual([20, 15, 1]);
  });

  it('shows the whole matrix on a phone, and says that the names of its columns are hidden', async () => {
    const problem = randomBiclique(9, 40, 0.25, 3);
    const page = await open(problem, [bicliqueRun(problem)], { viewport: { width: 360, height: 700 } });
    const visible = () => Promise.all(['.columns', '.narrow'].map((part) => page.locator(part).isVisible()));
    const { x, width } = await page.locator('.matrix img').boundingBox();
    expect(x + width).toBeLessThan(360);
    expect(await visible()).toEqual([false, true]);
    await page.setViewportSize({ width: 1100, height: 700 });
    expect(await visible()).toEqual([true, false]);
  });

  it('colours each cell by the labels of its row and column', async () => {
    const problem = randomBiclique(9, 12, 0.25, 3);
    const run = bicliqueRun(problem);
    const page = await open(problem, [run]);
    const pixels = await page.locator('.matrix img').evaluate((image) => {
      const canvas = new OffscreenCanvas(12, 9).getContext('2d');
      canvas.drawImage(image, 0, 0);
      return [...canvas.getImageData(0, 0, 12, 9).data];
    });
    const [given, added] = await page
      .locator('.swatch')
      .evaluateAll((keys) => keys.map((key) => key.style.background));
    const columns = await page.locator('.columns li').allTextContents();
    const wants = (service, client) => problem.instance.neighbors[service - 1].includes(client - 1);
    const expected = (await page.locator('.rows li').allTextContents()).flatMap((service) => {
      const cluster = run.result.groups.find((group) => group.includes(service));
      const receives = (client) => cluster.some((other) => wants(other, client));
      return columns.map((client) => (wants(service, client) ? given : receives(client) ? added : 'none'));
    });
    const drawn = expected.map((_, cell) =>
      pixels[4 * cell + 3] === 0 ? 'none' : `rgb(${pixels.slice(4 * cell, 4 * cell + 3).join(', ')})`,
    );
    expect(drawn).toEqual(expected);
    expect(new Set(drawn).size).toBe(3);
  });

  it('has readable text in light and in dark', async () => {
    const problem = randomBiclique(9, 12, 0.25, 3);
    const page = await open(problem, [bicliqueRun(problem)]);
    const backgrounds = [];
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      const card = await page
        .locator('.verdict')
        .evaluate((element) => getComputedStyle(element).backgroundColor);
      const inks = await page
        .locator('section p, section th, .curve, use')
        .evaluateAll((elements) => elements.map((element) => getComputedStyle(element).color));
      for (const ink of new Set(inks)) expect(contrast(ink, card), `${ink} on ${card}`).toBeGreaterThan(4.5);
      backgrounds.push(card);
    }
    expect(contrast(...backgrounds)).toBeGreaterThan(10);
  });

  it('fits a phone at size 300, with long labels and a large tree', async () => {
    const serviceLabels = Array.from({ length: 300 }, (_, service) => `${service}`.padEnd(90, 'w'));
    const problem = randomBiclique(300, 300, 0.1, 15, { serviceLabels });
    const options = { viewport: { width: 360, height: 700 }, title: serviceLabels[0] };
    const page = await open(problem, [bicliqueRun(problem, { nodes: 1e6 })], options);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('plots each k, and unfolds its details on a click', async () => {
    const problem = randomBiclique(12, 12, 0.25, 2);
    const page = await open(
      problem,
      [4, 2, 3].map((k) => bicliqueRun(problem, { k })),
    );
    const dots = page.locator('main > section .dot.solution');
    const places = await dots.evaluateAll((circles) => circles.map((circle) => circle.getAttribute('cx')));
    expect(places).toEqual(['0%', '50%', '100%']);
    expect(await page.locator('article:visible').count()).toBe(0);
    await page.getByText('k = 3', { exact: true }).click();
    expect(await page.locator('article:visible').count()).toBe(3);
  });
});
