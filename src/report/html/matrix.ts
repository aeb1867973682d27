import { Grouping } from '../../model/grouping.js';
import type { Result } from '../../model/result.js';
import type { Problem } from '../../plugin/definition.js';
import type { BicliqueInstance } from '../../problems/biclique/instance.js';
import { bicliqueProblem } from '../../problems/biclique/problem.js';
import { itemsOf } from './groups.js';
import { type Content, legend, type Markup, markup, note, section, share } from './markup.js';
import { drawMatrix, edgeColours, type MatrixImage } from './matrix-image.js';
import { counted, formatNumber, shorten } from './words.js';

const mostRowLabels = 60;
const mostColumnLabels = 60;

/** Sizes in CSS pixels. */
const labelSize = 14;
const largestCell = 28;
const usualHeight = 600;
const thinnestSeparated = 6;
const thinnestNumbered = 11;

/** What is drawn around the image. */
interface Layout {
  readonly rowLabels: readonly string[] | null;
  readonly columnLabels: readonly string[] | null;
  /** The number of services in each cluster. */
  readonly sizes: readonly number[];
  readonly rows: number;
  readonly height: number;
}

function swatch(colour: readonly number[] | null): Markup {
  return markup`<span class="swatch" style="${colour && `background:rgb(${colour.join(' ')})`}"></span>`;
}

function labelList(kind: string, labels: readonly string[] | null): Markup | null {
  const entries = labels
    ?.map((label) => shorten(label))
    .map((label) => markup`<li title="${label}">${label}</li>`);
  return entries ? markup`<ol class="${kind}">${entries}</ol>` : null;
}

/** Lines between the cells, along the sides that have labels. */
function cellLines({ rowLabels, columnLabels }: Layout): Content {
  const places = (labels: readonly string[] | null): string[] =>
    labels?.map((_, index) => share(index / labels.length)) ?? [];
  return [
    places(rowLabels).map((y) => markup`<line class="cell" x2="100%" y1="${y}" y2="${y}"/>`),
    places(columnLabels).map((x) => markup`<line class="cell" y2="100%" x1="${x}" x2="${x}"/>`),
  ];
}

/** A line above each cluster and its number at the right, where there is room for them. */
function clusterMarks({ sizes, rows, height }: Layout): Content {
  const pixels = (size: number): number => (height * size) / rows;
  let first = 0;
  return sizes.map((size, index) => {
    const [top, middle] = [share(first / rows), share((first + size / 2) / rows)];
    first += size;
    return [
      index > 0 &&
        pixels(Math.max(size, sizes[index - 1])) >= thinnestSeparated &&
        markup`<line x2="100%" y1="${top}" y2="${top}"/>`,
      pixels(size) >= thinnestNumbered &&
        markup`<text x="100%" dx="6" y="${middle}" dy="4">${index + 1}</text>`,
    ];
  });
}

function matrixFigure(image: MatrixImage, layout: Layout): Markup {
  const narrowest = layout.columnLabels ? labelSize * image.width : Math.min(image.width, 480);
  const widths = `--narrowest:${narrowest}px;--widest:${largestCell * image.width}px`;
  const keys = [
    [swatch(edgeColours.given), `Edge of the input: ${formatNumber(image.givenEdges)}`],
    [swatch(edgeColours.added), `Added edge: ${formatNumber(image.addedEdges)}`],
    [swatch(null), 'No edge'],
  ] as const;
  return markup`<figure>${legend(keys)}<div class="scroll" tabindex="0">
    <div class="matrix" style="${widths};grid-template-rows:auto ${layout.height}px">
      ${labelList('columns', layout.columnLabels)}${labelList('rows', layout.rowLabels)}
      <img src="${image.url}" alt="Services against clients, sorted by cluster, with the added edges marked">
      <svg aria-hidden="true">${cellLines(layout)}${clusterMarks(layout)}</svg>
    </div></div></figure>`;
}

/** For biclique completion, the matrix sorted by cluster. Null for every other problem. */
export function matrixSection(problem: Problem, { groups }: Result): Markup | null {
  if (problem.definition !== bicliqueProblem.definition || problem.kind !== 'grouping' || !groups)
    return null;
  const instance = problem.instance as BicliqueInstance;
  const services = groups.flat();
  const rows = services.length;
  if (rows === 0 || instance.clients === 0) return null;
  const image = drawMatrix(instance, itemsOf(groups, new Grouping(problem.definition, instance)));
  const clientLabel = (client: number): string => instance.clientLabels?.[client] ?? String(client + 1);
  const rowHeight = Math.max(labelSize, Math.min(largestCell, Math.floor(usualHeight / rows)));
  const layout = {
    rowLabels: rows <= mostRowLabels ? services : null,
    columnLabels: instance.clients <= mostColumnLabels ? image.clients.map(clientLabel) : null,
    sizes: groups.map((group) => group.length),
    rows,
    height: rows <= mostRowLabels ? rows * rowHeight : image.height * Math.ceil(usualHeight / image.height),
  };
  const averaged = image.height < rows || image.width < instance.clients;
  return section(
    'The matrix, sorted by cluster',
    note(
      `${counted(rows, 'service')} in rows and ${counted(instance.clients, 'client')} in columns, with cluster numbers at the right. `,
      'A client who wants one service of a cluster receives them all: each unwanted delivery is an added edge.',
      instance.weights.some((weight) => weight !== 1) && " The cost counts each at its service's weight.",
      averaged && ' At this size a point stands for several cells, and mixes their colours.',
    ),
    matrixFigure(image, layout),
  );
}
