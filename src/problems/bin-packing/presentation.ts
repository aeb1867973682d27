import type { Group, Presentation } from '../../plugin/api.js';
import { withRemarks } from '../shared/remarks.js';
import { type BinPackingInstance, oversized, weightOf, wordings } from './instance.js';

/** Weights are given in the input's units. They are summed as whole numbers first, so that no noise shows. */
export function presentBins(instance: BinPackingInstance): Presentation {
  const { capacity, weights, demands, labels, scale = 1 } = instance;
  const { remarks, materials } = wordings.get(instance) ?? {};
  const weight = (item: number): number => weights[item] / scale;
  const label = (item: number): string => labels?.[item] ?? `item ${item + 1}`;
  // Numbered items of one weight are interchangeable, and a cutting plan counts them.
  const byWeightAlone = !labels && (demands !== undefined || new Set(weights).size < weights.length);
  const filling = ({ items }: Group): { load: number; waste: number } => {
    const load = weightOf(instance, items);
    return { load: load / scale, waste: (capacity - load) / scale };
  };
  return {
    group: 'bin',
    unit: 'bin',
    scope: `a capacity of ${capacity / scale}`,
    itemName: (item) =>
      byWeightAlone || label(item) === String(weight(item))
        ? String(weight(item))
        : `${label(item)} (${weight(item)})`,
    groupFacts: filling,
    itemFacts(bin) {
      const { load, waste } = filling(bin);
      const ofBin = {
        'bin load': load,
        'bin waste': waste,
        ...(materials?.[0] && { material: materials[0] }),
      };
      return bin.items.map((item) => withRemarks({ weight: weight(item), ...ofBin }, remarks?.[item]));
    },
    totals(bins) {
      const load = bins.reduce((sum, { items }) => sum + weightOf(instance, items), 0);
      return { load: load / scale, waste: (bins.length * capacity - load) / scale };
    },
    picture: {
      kind: 'bars',
      title: 'The bins',
      caption: `A bar is a bin of capacity ${capacity / scale}. Its parts are items, and its empty end is waste.`,
      capacity: () => capacity / scale,
      size: weight,
    },
    whyInfeasible() {
      const item = oversized(instance);
      if (item < 0) return null;
      const name = labels ? `"${labels[item]}"` : item + 1;
      return `Item ${name} takes ${weight(item)}, and a bin holds only ${capacity / scale}.`;
    },
  };
}
