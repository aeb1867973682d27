import { PluginError } from '../../../model/errors.js';
import type { Oracle, PricingRequest, PricingSpace } from '../../oracle.js';
import { Meter, type Steps } from './meter.js';
import { Network } from './network.js';
import type { Paths } from './paths.js';
import { PathPricing } from './pricing.js';
import { Relaxation } from './relaxation.js';
import { NONE } from './unfold.js';

/** The steps, of about a millisecond each, after which a probe or a heuristic search gives up. */
const SHORT_STEPS = 200;

const ABILITIES = { pricesFeasibility: true, pricesCopies: true, pricesVariables: true, pricesCuts: true };

/** The heuristic and the exact oracle of a problem whose groups are paths. `pathsOf` gives those of each type. */
export function pathOracles<Instance>(pathsOf: (instance: Instance) => readonly Paths[]): Oracle<Instance>[] {
  const prepared = new WeakMap<object, { network: Network; relaxation: Relaxation }>();

  function begin(request: PricingRequest<Instance>): { network: Network; pricing: PathPricing; run: Runner } {
    const { space } = request;
    let known = prepared.get(space);
    if (!known) {
      checkSpace(space);
      const network = new Network(pathsOf(space.instance)[space.type], space);
      prepared.set(space, (known = { network, relaxation: new Relaxation(network) }));
    }
    const meter = new Meter();
    const pricing = new PathPricing(known.network, known.relaxation, request, meter);
    return { network: known.network, pricing, run: runner(request, meter) };
  }

  const quick: Oracle<Instance> = {
    name: 'quick-paths',
    ...ABILITIES,
    async price(request) {
      const { pricing, run } = begin(request);
      return (await run(pricing.guess(), 5 * SHORT_STEPS)) ?? { columns: [] };
    },
  };
  const exact: Oracle<Instance> = {
    name: 'paths',
    exact: true,
    ...ABILITIES,
    async price(request) {
      const { pricing, run } = begin(request);
      return (
        (await run(pricing.prove(), request.goal === 'probe' ? SHORT_STEPS : Infinity)) ?? pricing.soFar()
      );
    },
    async enumerate(request) {
      const { pricing, run } = begin(request);
      return (await run(pricing.list(request), Infinity)) ?? false;
    },
    async eliminate(request) {
      const { network, pricing, run } = begin(request);
      const useful = await run(pricing.usefulArcs(request.slack), Infinity);
      if (!useful) return [];
      // The counters of other types are 0 in every group of this one.
      const idle = new Set(
        pathsOf(request.instance).flatMap((paths) => [...paths.placesOfCounters(request.variables)]),
      );
      for (const arc of useful) idle.delete(network.counter[arc]);
      idle.delete(NONE);
      return idle;
    },
  };
  return [quick, exact];
}

/** Runs a search for at most so many steps. Gives null if it had to stop, or ran out of steps or memory. */
type Runner = <Result>(search: Steps<Result>, steps: number) => Promise<Result | null>;

function runner({ shouldStop, pause }: PricingRequest<unknown>, meter: Meter): Runner {
  return async (search, steps) => {
    for (let step = 0; step < steps && !meter.isFull && !shouldStop(); step++) {
      const next = search.next();
      if (next.done) return next.value;
      await pause();
    }
    return null;
  };
}

function checkSpace({ ordered, superNodes, itemsOf }: PricingSpace<unknown>): void {
  if (!ordered) throw new PluginError('A problem that uses the oracles of pathModel must be `ordered`.');
  if (superNodes.some((items, node) => itemsOf(node).join() !== items.join())) {
    throw new PluginError('A problem that uses the oracles of pathModel may not have `contract`.');
  }
}
