/** A small clean file of every text format. `counted` says that the format would notice a missing last line. */
export const samples = [
  { problem: 'biclique', name: 'a.dat', text: '4 3 2\n1 5\n1 6\n2 6\n3 7\n4 5\n4 7\n', repeats: true },
  {
    problem: 'biclique',
    name: 'edges.csv',
    text: 'movie,user,rating\nAmélie,007,4.5\nAmélie,7,3\nHeat,7,5\nUp,Zoë,2.5\nUp,007,1\n',
    repeats: true,
  },
  {
    problem: 'biclique',
    name: 'table.csv',
    text: 'channel,Ann,Bob,Zoë\nNews,1,1,0\nCafé,0,1,0\nFilm,1,0,1\n',
  },
  {
    problem: 'biclique',
    name: 'a.mtx',
    text: '%%MatrixMarket matrix coordinate real general\n3 3 4\n1 1 1.5\n1 2 1\n2 2 1\n3 3 1\n',
    repeats: true,
    counted: true,
  },
  {
    problem: 'biclique',
    name: 'a.json',
    text: '{"k": 2,\n"edges": [["Café", "Ann"], ["Café", 7], ["Up", 7]],\n"weights": {"Up": 2.5}}\n',
    counted: true,
  },
  {
    problem: 'similarity-groups',
    name: 'text.txt',
    text: '4 4 2\n1 2 0.5\n2 3 1250.25\n3 4 -2\n1 4 1\n',
    repeats: true,
    counted: true,
  },
  {
    problem: 'similarity-groups',
    name: 'pairs.csv',
    text: 'from,to,similarity\nHat,Béret,0.5\nBéret,Coat,1250.25\nCoat,Sock,-2\n',
    repeats: true,
  },
  {
    problem: 'similarity-groups',
    name: 'square.csv',
    text: 'item,Hat,Béret,Coat\nHat,1,0.5,0.125\nBéret,0.5,1,-2\nCoat,0.125,-2,1\n',
    counted: true,
  },
  {
    problem: 'coloring',
    name: 'a.col',
    text: 'p edge 4 4\ne 1 2\ne 1 4\ne 2 3\ne 3 4\n',
    repeats: true,
    counted: true,
  },
  { problem: 'bipartite-qp', name: 'a.txt', text: '2 3\n-4 1\n0 -2 3\n5 -1.5 2\n-7 6 1\n', counted: true },
  {
    problem: 'choice-clique',
    name: 'a.dat',
    text:
      'param n := 3 ;\nparam m := 2 ;\nparam V :=\n[1,1] 1 [1,2] 1\n[2,3] 1 ;\n' +
      'param W :=\n[1,1] 4 [2,2] 1.5\n[1,3] -2 [2,3] 7 [3,3] 1 ;\n',
    counted: true,
    refuses: 'commas',
  },
  { problem: 'bin-packing', name: 'items.txt', text: '4\n10\n7\n5\n3\n2\n', counted: true },
  { problem: 'bin-packing', name: 'stock.txt', text: '2\n10\n7 2\n3 4\n', counted: true, refuses: 'commas' },
  {
    problem: 'routing',
    name: 'solomon.txt',
    text:
      'VEHICLE\nNUMBER CAPACITY\n2 30\nCUSTOMER\n' +
      'CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n' +
      '0 10 10 0 0 200 0\n1 13.5 14 10 20 40 5\n2 4 18 20 0 90 5\n',
    refuses: 'commas',
  },
  {
    problem: 'routing',
    name: 'a.vrp',
    text:
      'TYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 30\nDEPOT_SECTION\n1\n-1\n' +
      'NODE_COORD_SECTION\n1 10 10\n2 13.5 14\n3 4 18\nDEMAND_SECTION\n1 0\n2 10\n3 20\n',
    counted: true,
  },
];
