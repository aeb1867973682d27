// AssemblyScript. What the three closure searches do with a set that they have found.
import { sift } from './sieve';
import {
  clientBytes,
  common,
  countBits,
  gain,
  intersect,
  members,
  serviceBytes,
  setThreshold,
  sparedBy,
  spend,
  threshold,
} from './state';

/** Takes a closed set: its members are the bits at `members`. Returns the threshold from now on. */
declare function found(spared: i32): f64;

/**
 * Hands on the closed set whose members are at `members`, unless no cluster above the threshold spares just
 * these clients. Such a cluster has no member that loses more than the profit has to spare. The set has
 * `distinct` clients, which stand for `spared`.
 */
export function report(spared: i32, distinct: i32): void {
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
  if (countBits(common, clientBytes) == distinct && sift(spared)) setThreshold(found(spared));
}
