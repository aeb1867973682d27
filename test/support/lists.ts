export const range = (count: number) => [...Array(count).keys()];

export const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));

export const sum = (list) => list.reduce((total, value) => total + value, 0);

/** All but the empty one. */
export const subsetsOf = (list) =>
  range(2 ** list.length - 1).map((bits) => list.filter((_, place) => ((bits + 1) >> place) & 1));
