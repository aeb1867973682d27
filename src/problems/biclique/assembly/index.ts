// AssemblyScript, compiled by scripts/build-kernel.js and driven by ../closure/kernel.ts and ../finish/candidates.ts.
import { prepareClients, searchByClients } from './by-clients';
import { prepareServices, searchByServices } from './by-services';
import { prepareShares, searchByShares } from './by-shares';
import { begin, setTasks } from './state';

export {
  bases,
  ceilings,
  clientBytes,
  copies,
  costs,
  fullPrices,
  layOut,
  leastPayments,
  members,
  needs,
  serviceBytes,
  setThreshold,
  sparedBy,
  sparing,
  threshold,
  totals,
  weights,
  work,
} from './state';
export {
  banned,
  candidates,
  caps,
  chooseCore,
  core,
  dropBanned,
  entry,
  layOutList,
  leaderCount,
  leaders,
  listPayments,
  listPrices,
  listWeights,
  MOST_CORE_SETS,
  paid,
  paymentStarts,
  price,
  profits,
  records,
} from './candidates';
export * from './circle';
export * from './gram';
export * from './screen';
export { branchingSet, keys, optimize } from './volume';

/** Narrow lanes are twice as quick as wide ones, and round gains more coarsely. */
const enum Search {
  Shares,
  Services,
  WideServices,
  Clients,
  WideClients,
}

let current = Search.Shares;

export function prepare(search: Search, spared: i32): void {
  begin();
  current = search;
  if (search == Search.Shares) prepareShares();
  else if (search == Search.Services) prepareServices<i8>(spared);
  else if (search == Search.WideServices) prepareServices<i16>(spared);
  else if (search == Search.Clients) prepareClients<i16>(spared);
  else prepareClients<i32>(spared);
}

/** Searches the closed sets whose first branch is in a range. */
export function search(from: i32, to: i32, workSoFar: i32): void {
  setTasks(from, to, workSoFar);
  if (current == Search.Shares) searchByShares();
  else if (current == Search.Services) searchByServices<i8>();
  else if (current == Search.WideServices) searchByServices<i16>();
  else if (current == Search.Clients) searchByClients<i16>();
  else searchByClients<i32>();
}
