/** For the help of `bnp` and of `bnp solve`. */
export const DEFAULT_PROBLEM =
  'Without --problem, the file says who wants what: pairs of service and client, such as film and viewer, or ' +
  'a table of 0 and 1 with a row for each service. bnp splits the services into k clusters. A client who wants ' +
  'one service of a cluster receives them all, and each unwanted delivery is an "added edge". The best split ' +
  'adds the fewest (k-clustering minimum biclique completion).\n\n' +
  '--problem chooses another task, such as bin-packing, coloring, routing or similarity-groups.';
