const spellings = new Map([
  ...'1 true t yes y x ✓ ✔ ☑ ✅ ● • wahr ja vrai oui verdadero sí sì si sim'
    .split(' ')
    .map((word) => [word, true] as const),
  ...' 0 false f no n - – ☐ ❌ falsch nein faux non falso não nee'
    .split(' ')
    .map((word) => [word, false] as const),
]);

/** What a cell of a 0/1 table says; null if neither. An empty cell says no. */
export function truthOf(cell: string): boolean | null {
  return (
    spellings.get(cell) ??
    spellings.get(cell.toLowerCase()) ??
    (/^[01]([.,]0+)?(e[+-]?0+)?$/i.test(cell) ? cell[0] === '1' : null)
  );
}
