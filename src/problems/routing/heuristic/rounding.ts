import type { Group, Random, Relaxation, Solution } from '../../../plugin/api.js';
import { fleetOf, type RoutingInstance } from '../instance.js';

/** A route is taken only while this share of its customers is still free. Its chance falls with that share to this power. */
const [LEAST_FREE, POWER] = [0.6, 8];

/** Some routes of an LP solution, drawn by their values, each without the customers of those before it. */
export function drawRoutes(instance: RoutingInstance, used: Relaxation['columns'], random: Random): Solution {
  const isTaken = new Uint8Array(instance.labels.length);
  const left = fleetOf(instance).kinds.map(({ count }) => count);
  const lots = used.map(({ value }) => value * random.real());
  const routes: Group[] = [];
  for (;;) {
    let [best, most] = [-1, 0];
    used.forEach(({ items, type = 0 }, index) => {
      if (lots[index] <= most || left[type] === 0) return;
      const free = 1 - items.reduce((sum, item) => sum + isTaken[item], 0) / items.length;
      const chance = free < LEAST_FREE ? 0 : lots[index] * free ** POWER;
      if (chance > most) [best, most] = [index, chance];
    });
    if (best < 0) return routes;
    const { items, type = 0 } = used[best];
    routes.push({ items: [...new Set(items)].filter((item) => !isTaken[item]), type });
    for (const item of items) isTaken[item] = 1;
    left[type]--;
  }
}
