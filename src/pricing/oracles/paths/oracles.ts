import { PluginError } from '../../../model/errors.js';
import { described, pricesRankOne } from '../../described.js';
import type { Oracle, PricingRequest, PricingSpace } from '../../oracle.js';
import type { Network } from './network.js';
import type { Steps } from './pass.js';
import type { Paths } from './paths.js';
import type { PathNode, PathPricing } from './pricing.js';
import type { Sizes } from './relaxation.js';

/** The steps, of about a millisecond each, after which a probe and the heuristic give up. */
const PROBE_STEPS = 200;
const GUESS_STEPS = 1000;
/** A search gives up when its labels take this much. */
const MOST_BYTES = 700e6;

const ABILITIES = { pricesFeasibility: true, pricesCopies: true, pricesVariables: true, pricesCuts: true };

let kernel: Promise<typeof import('./kernel.js')> | undefined;

/** Every solve loads the public API, and few of them need these modules. */
const loadKernel = (): NonNullable<typeof kernel> => (kernel ??= import('./kernel.js'));

/**
 * The heuristic and the exact oracle of a problem whose groups are paths. `pathsOf` gives those of each type.
 */
export function pathOracles<Instance>(
  pathsOf: (instance: Instance) => readonly Paths[],
  sizes: Sizes = { neighbors: 7, room: 16 },
): Oracle<Instance>[] {
  const nodes = new WeakMap<object, PathNode>();
  /** The latest node of each graph, from which the next one learns. */
  const latest = new WeakMap<Paths, PathNode>();

  async function prepare(space: PricingSpace<Instance>): Promise<PathNode> {
    const { Network, NgRelaxation } = await loadKernel();
    checkSpace(space);
    const paths = pathsOf(space.instance)[space.type];
    const network = new Network(paths, space);
    // A root starts afresh, so that a second solve repeats the first.
    const earlier = looksLikeRoot(space) ? undefined : latest.get(paths);
    const node = {
      network,
      relaxation: new NgRelaxation(network, sizes, earlier?.relaxation),
      slow: [...(earlier?.slow ?? [])],
    };
    latest.set(paths, node);
    return node;
  }

  async function search<Result>(
    request: PricingRequest<Instance>,
    use: (pricing: PathPricing, run: Runner, network: Network) => Promise<Result>,
  ): Promise<Result> {
    const { PathPricing, Wasm } = await loadKernel();
    const node = nodes.get(request.space) ?? (await prepare(request.space));
    nodes.set(request.space, node);
    return Wasm.borrow((wasm) =>
      use(new PathPricing(node, request, wasm), runner(request, wasm.calls.bytesInUse), node.network),
    );
  }

  const abilities = {
    ...ABILITIES,
    ...pricesRankOne((instance) => pathsOf(instance as Instance).every(({ stepsAreArcs }) => stepsAreArcs)),
  };
  const quick: Oracle<Instance> = {
    ...described(),
    name: 'quick-paths',
    ...abilities,
    price: (request) =>
      search(request, async (pricing, run) => {
        await run(pricing.guess(), GUESS_STEPS);
        return pricing.answer();
      }),
  };
  const exact: Oracle<Instance> = {
    ...described(({ instance }) => pathsOf(instance as Instance).map(({ graph }) => graph)),
    name: 'paths',
    exact: true,
    ...abilities,
    price: (request) =>
      search(request, async (pricing, run) => {
        await run(pricing.prove(), request.goal === 'probe' ? PROBE_STEPS : Infinity);
        return pricing.answer();
      }),
    enumerate: (request) =>
      search(request, async (pricing, run) => {
        return (await run(pricing.list(request), Infinity)) ?? false;
      }),
    eliminate: (request) =>
      search(request, async (pricing, run, network) => {
        const useful = await run(pricing.usefulArcs(request.slack), Infinity);
        if (!useful) return [];
        // The counters of other types are 0 in every group of this one.
        const idle = new Set(
          pathsOf(request.instance).flatMap((paths) => [...paths.placesOfCounters(request.variables)]),
        );
        for (const arc of useful) idle.delete(network.counter[arc]);
        idle.delete((await loadKernel()).NONE);
        return idle;
      }),
  };
  return [quick, exact];
}

/** Runs a search for at most so many steps. Gives null if it had to stop, or ran out of steps or memory. */
type Runner = <Result>(search: Steps<Result>, steps: number) => Promise<Result | null>;

function runner({ shouldStop, pause }: PricingRequest<unknown>, bytes: () => number): Runner {
  return async (search, steps) => {
    for (let step = 0; step < steps && !shouldStop(); step++) {
      const next = search.next();
      if (next.done) return next.value;
      if (bytes() > MOST_BYTES) break;
      await pause();
    }
    return null;
  };
}

function looksLikeRoot({ zeros, apart, superNodes }: PricingSpace<unknown>): boolean {
  return zeros.size === 0 && apart.length === 0 && superNodes.every((items) => items.length === 1);
}

function checkSpace({ ordered, superNodes, itemsOf }: PricingSpace<unknown>): void {
  if (!ordered) throw new PluginError('A problem that uses the oracles of pathModel must be `ordered`.');
  if (superNodes.some((items, node) => itemsOf(node).join() !== items.join())) {
    throw new PluginError('A problem that uses the oracles of pathModel may not have `contract`.');
  }
}
