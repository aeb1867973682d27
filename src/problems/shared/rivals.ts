import type { Pair } from '../../api.js';

/** For each super-node, those that it must stay apart from. */
export function rivalsOf(count: number, apart: readonly Pair[]): number[][] {
  const rivals = Array.from({ length: count }, (): number[] => []);
  for (const [a, b] of apart) {
    rivals[a].push(b);
    rivals[b].push(a);
  }
  return rivals;
}
