/** For the help of `bnp` and of `bnp solve`. */
export const INTRODUCTION =
  'A file that ends in .lp or .mps, or in one of them and .gz, is a linear model, which is solved by its blocks.\n\n' +
  'Any other file, without --problem, says who wants what: pairs of service and client, such as film and viewer, or ' +
  'a table of 0 and 1 with a row for each service. bnp splits the services into k clusters. A client who wants ' +
  'one service of a cluster receives them all, and each unwanted delivery is an "added edge". The best split ' +
  'adds the fewest (k-clustering minimum biclique completion).\n\n' +
  '--problem chooses another task, such as bin-packing, coloring, routing or similarity-groups.';
