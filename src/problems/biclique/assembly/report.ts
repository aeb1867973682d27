// AssemblyScript. What the three closure searches do with a set that they have found.
import {
  allocate,
  ceilings,
  clientBytes,
  clients,
  common,
  costs,
  countBits,
  fullPrices,
  gain,
  intersect,
  members,
  payments,
  realAt,
  release,
  serviceBytes,
  setReal,
  setThreshold,
  sparedBy,
  spend,
  threshold,
  totals,
} from './state';

/** Takes a closed set: its members are the bits at `members`. Returns the threshold from now on. */
declare function found(spared: i32): f64;

/**
 * Hands on the closed set whose members are at `members`, unless no cluster above the threshold spares just
 * these clients. Such a cluster has no member that loses more than the profit has to spare. The set has
 * `distinct` clients, which stand for `spared`.
 */
export function report(spared: i32, distinct: i32): void {
  if (costs != 0) return reportWithCosts(spared, distinct);
  let profit = 0.0;
  for (let at = 0; at < serviceBytes; at += 8) {
    for (let word = load<u64>(members + at); word != 0; word &= word - 1) {
      const gained = gain((at << 3) + <i32>ctz(word), spared);
      profit += 0.5 * (gained + abs(gained));
    }
  }
  spend(countBits(members, serviceBytes) * (clientBytes + 32));
  if (profit <= threshold) return;
  for (let at = 0; at < clientBytes; at += 16) v128.store(common + at, i32x4.splat(-1));
  for (let at = 0; at < serviceBytes; at += 8) {
    for (let word = load<u64>(members + at); word != 0; word &= word - 1) {
      const service = (at << 3) + <i32>ctz(word);
      if (profit + gain(service, spared) <= threshold) continue;
      inline.always(intersect(common, common, sparedBy + service * clientBytes, clientBytes));
    }
  }
  if (countBits(common, clientBytes) == distinct) setThreshold(found(spared));
}

/** The same by the true payments. It takes the services that pay too much out of `members`. */
function reportWithCosts(spared: i32, distinct: i32): void {
  if (countCommon(Infinity) != distinct) return;
  // A payment is a sum over the reached clients, or what the spared ones leave of the sum over all, if they are fewer.
  const bySpared = 2 * distinct < clients;
  const list = allocate(clients << 2);
  let end = list;
  for (let at = 0; at << 3 < clients; at += 8) {
    let word = load<u64>(common + at);
    if (!bySpared) word = ~word & (u64.MAX_VALUE >> max(0, (at << 3) + 64 - clients));
    for (; word != 0; word &= word - 1, end += 4) store<i32>(end, ((at << 3) + <i32>ctz(word)) << 3);
  }
  let profit = 0.0;
  let count = 0;
  for (let at = 0; at < serviceBytes; at += 8) {
    let kept: u64 = 0;
    for (let word = load<u64>(members + at); word != 0; word &= word - 1, count++) {
      const service = (at << 3) + <i32>ctz(word);
      const row = costs + ((service * clients) << 3);
      let sum = 0.0;
      for (let entry = list; entry < end; entry += 4) sum += load<f64>(row + load<i32>(entry));
      const paid = bySpared ? realAt(totals, service) - sum : sum;
      setReal(payments, service, paid);
      const stays = paid < realAt(ceilings, service);
      kept |= (<u64>stays) << ctz(word);
      const gained = realAt(fullPrices, service) - paid;
      profit += 0.5 * (gained + abs(gained)) * <f64>(<i32>stays);
    }
    store<u64>(members + at, kept);
  }
  release(list);
  spend(count * (clientBytes + 48 + <i32>(end - list)));
  if (profit > threshold && countCommon(profit - threshold) == distinct) setThreshold(found(spared));
}

/** Puts into `common` the clients that all members spare which lose less than this, and returns their number. */
function countCommon(loss: f64): i32 {
  for (let at = 0; at < clientBytes; at += 16) v128.store(common + at, i32x4.splat(-1));
  for (let at = 0; at < serviceBytes; at += 8) {
    for (let word = load<u64>(members + at); word != 0; word &= word - 1) {
      const service = (at << 3) + <i32>ctz(word);
      if (loss < Infinity && realAt(payments, service) - realAt(fullPrices, service) >= loss) continue;
      inline.always(intersect(common, common, sparedBy + service * clientBytes, clientBytes));
    }
  }
  return countBits(common, clientBytes);
}
