import { defineOracle } from 'branch-and-price';

// A heuristic for any problem that minimises. It proves nothing, so it gives no bound.
export default defineOracle({
  name: 'greedy',
  module: import.meta.url,
  price({ duals, reducedCost, improves }) {
    const order = [...duals.keys()].sort((a, b) => duals[b] - duals[a]);
    const groups = order.map((first) => {
      const group = [first];
      for (const node of order) {
        const grown = node === first ? null : reducedCost([...group, node]);
        if (grown !== null && grown < reducedCost(group)) group.push(node);
      }
      return group;
    });
    return { columns: groups.filter((group) => improves(reducedCost(group))).map((group) => ({ group })) };
  },
});
