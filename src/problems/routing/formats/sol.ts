import type { SolutionFormat } from '../../../api.js';
import type { RoutingInstance } from '../instance.js';

/** CVRPLIB's solutions. They number the customers from 1 in the instance's order, whatever that calls them. */
export const solFormat: SolutionFormat<RoutingInstance> = {
  write({ labels }, { groups, objective }) {
    const numbers = new Map(labels.map((label, item) => [label, item + 1]));
    const routes = groups.map(
      (route, index) => `Route #${index + 1}: ${route.map((label) => numbers.get(label)).join(' ')}\n`,
    );
    return `${routes.join('')}Cost ${Number.isInteger(objective) ? objective : Number(objective.toPrecision(13))}\n`;
  },

  read({ labels }, source) {
    const groups: string[][] = [];
    let objective: number | undefined;
    // Not `source.lines`, to which the # of a route starts a comment.
    source.text.split('\n').forEach((text, index) => {
      const fail = (cause: string): never => source.fail(cause, index + 1);
      const route = /^Route\s*#?\s*\d+\s*:([\d\s]*)$/i.exec(text.trim());
      const cost = /^Cost[\s:]+(\d+(?:\.\d+)?(?:e[+-]?\d+)?)$/i.exec(text.trim());
      if (route) {
        const labelOf = (number: string): string =>
          labels[Number(number) - 1] ?? fail(`a customer must be from 1 to ${labels.length}, not ${number}`);
        groups.push((route[1].match(/\d+/g) ?? []).map(labelOf));
      } else if (cost) {
        objective = objective === undefined ? Number(cost[1]) : fail('there is a cost already');
      } else if (!/^\s*(#|$)/.test(text)) fail('a line must be like "Route #1: 3 1 2" or "Cost 784"');
    });
    return groups.length > 0 ? { groups, objective } : source.fail('there is no route');
  },
};
