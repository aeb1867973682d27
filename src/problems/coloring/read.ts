import type { InputLine, InputSource, Pair } from '../../api.js';
import { type ColoringInstance, graphOf, MAX_VERTICES } from './instance.js';

/** Reads the DIMACS format: `c` comments, one line `p edge VERTICES EDGES`, and lines `e FIRST SECOND`. */
export function readDimacs(source: InputSource): ColoringInstance {
  let header: { vertices: number; edges: number; line: InputLine } | null = null;
  const edges: Pair[] = [];
  for (const line of source.lines(/^(p\s+\w+|e)\s+\d/)) {
    const [kind] = line.fields;
    // Lines `n` give weights to vertices, which colouring has no use for.
    if (kind.startsWith('c') || kind === 'n') continue;
    if (kind !== 'p' && kind !== 'e') line.fail(`a line must start with c, p or e, not ${line.quote(0)}`);
    if (kind === 'p') {
      if (header) line.fail(`there is a p line already, on line ${header.line.number}`);
      const vertices = line.integer(2, 'the number of vertices', 0, MAX_VERTICES);
      header = { vertices, edges: line.integer(3, 'the number of edges', 0), line };
    } else if (header) {
      if (line.fields.length > 3) line.fail('an edge must be e and two vertices, and nothing more');
      edges.push([
        line.integer(1, 'a vertex', 1, header.vertices) - 1,
        line.integer(2, 'a vertex', 1, header.vertices) - 1,
      ]);
    } else line.fail('the line "p edge VERTICES EDGES" must come before the edges');
  }
  if (!header) return source.fail('there is no line "p edge VERTICES EDGES"');
  // Some files count each edge in both directions and list it in one.
  if (edges.length < header.edges && 2 * edges.length !== header.edges) {
    header.line.fail(`${header.edges} edges are announced, but the file has only ${edges.length}`);
  }
  const proper = edges.filter(([first, second]) => first !== second);
  const graph = graphOf(header.vertices, proper);
  const distinct = graph.neighbors.reduce((sum, { length }) => sum + length, 0) / 2;
  source.note(
    `${header.vertices.toLocaleString('en-US')} vertices, ${distinct.toLocaleString('en-US')} edges`,
  );
  if (proper.length < edges.length) source.note(`loops ignored: ${edges.length - proper.length}`);
  return graph;
}
