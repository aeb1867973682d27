import {
  columnsOf,
  MEANS,
  type ComparisonRow,
  type RowKind,
  rowsOf,
} from '../../report/comparison/tables.js';
import type { Run } from '../../report/comparison/runs.js';
import { renderCsv } from '../../report/csv.js';
import { filledColumns, renderTable, type TableColumn } from '../../report/table.js';
import { renderLatex, renderMarkdown } from '../../report/typeset.js';
import { wrapText } from '../../report/wrap.js';
import { pageWidth, print } from '../host.js';

export const FORMATS = ['json', 'csv', 'markdown', 'latex'] as const;

export interface TableFlags extends Partial<Record<(typeof FORMATS)[number], boolean>> {
  readonly rows?: RowKind;
  readonly show?: readonly string[];
}

export interface Outcome {
  readonly runs: readonly Run[];
  /** Those of the trials that every configuration has run. Only they can be averaged. */
  readonly comparable: readonly Run[];
  /** Whether the configurations are the chains of --pricing. */
  readonly ofChains: boolean;
}

/** The table of --rows. Otherwise that of the configurations, after that of the files unless the format holds only one. */
export async function printTables({ runs, comparable, ofChains }: Outcome, flags: TableFlags): Promise<void> {
  const usual: RowKind[] = ofChains ? ['run'] : flags.csv ? ['config'] : ['file', 'config'];
  const hasOneSeed = runs.every(({ seed }) => seed === runs[0].seed);
  const parts: string[] = [];
  let hasMeans = false;
  for (const kind of flags.rows ? [flags.rows] : usual) {
    const rows = rowsOf(kind, kind === 'run' ? runs : comparable);
    if (rows.length === 0) continue;
    hasMeans ||= rows.some((row) => row.runs.length > 1);
    const all: TableColumn<ComparisonRow>[] = columnsOf(kind, runs, flags.show).flatMap((column) => {
      if (!ofChains) return column;
      if (column.key === 'seed' && hasOneSeed) return [];
      return column.key === 'config' ? { ...column, key: 'chain', heading: 'chain' } : column;
    });
    const render = flags.markdown ? renderMarkdown : flags.latex ? renderLatex : renderTable;
    parts.push(
      flags.csv ? renderCsv(all, rows) : await render(flags.show ? all : filledColumns(all, rows), rows),
    );
  }
  if (hasMeans && !flags.csv)
    parts.push(flags.latex ? `% ${MEANS}\n` : `${wrapText(MEANS, pageWidth).join('\n')}\n`);
  print(parts.join('\n'));
}
