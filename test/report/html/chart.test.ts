import { expect, it } from 'vitest';
import { lineChart } from '../../../src/report/html/chart.js';

function isCut(bounds: number[]) {
  const curves = [{ name: 'Bound', role: 'bound' as const, points: bounds.map((y, x) => [x, y] as const) }];
  const chart = lineChart({ kind: 'progress', xTitle: 'x', yTitle: 'y', wholeX: true, zoom: true, curves });
  return JSON.stringify(chart).includes('beyond the scale');
}

it('shows the one step of a short solve whole', () => {
  expect(isCut([2, 3, 3, 3, 3])).toBe(false);
});

it('leaves out a first value that would flatten the others', () => {
  expect(isCut([0, 995, 996, 997, 998, 999, 1000])).toBe(true);
});
