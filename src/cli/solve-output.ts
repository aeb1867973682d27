import { basename } from 'node:path';
import type { Result } from '../model/result.js';
import type { SolveOptions } from '../options.js';
import type { Problem } from '../plugin/definition.js';
import type { ReportRun } from '../report/html/index.js';
import { seriesColumns, type SeriesRow, type SeriesShape } from '../report/series.js';
import { renderSummary } from '../report/summary.js';
import { formatOf, writeAtomically } from './files.js';
import { pageWidth, print } from './host.js';
import { type FormatFlags, TablePrinter } from './table-printer.js';

export interface OutputFlags extends FormatFlags {
  readonly output?: string;
  readonly report?: string;
}

/** One solve of a command. `k` is given where it is one of a range. */
export interface Job {
  readonly file: string;
  readonly k?: number;
  readonly problem: Problem;
}

/** Sends the results of `bnp solve` to standard output, --output and --report, each as soon as it is known. */
export class SolveOutput {
  private readonly table: TablePrinter<SeriesRow>;
  private readonly runs: ReportRun[] = [];
  private readonly isSeries: boolean;
  private readonly format: 'json' | 'csv' | null;

  constructor(
    private readonly flags: OutputFlags,
    private readonly shape: SeriesShape,
  ) {
    this.table = new TablePrinter(seriesColumns(shape), flags);
    this.isSeries = shape.files || shape.range;
    this.format = flags.output ? formatOf('--output', flags.output, ['json', 'csv']) : null;
    if (flags.report) formatOf('--report', flags.report, ['html', 'htm']);
  }

  /** Has `solve` do the job, with the options that the report needs, and puts out the result. */
  async record(job: Job, solve: (options: SolveOptions) => Promise<Result>): Promise<Result> {
    const { output, report } = this.flags;
    const html = report ? await import('../report/html/index.js') : null;
    const recorder = html && new html.ReportRecorder();
    const result = await solve({
      traceNodes: html?.ReportRecorder.traceNodes,
      onProgress: (event) => recorder?.listen(event),
    });
    await this.show(job, result);
    if (output) await writeAtomically(output, await this.fileText(result));
    if (report && html && recorder) {
      this.runs.push({ k: job.k, result, recorder });
      const title = job.file === '-' ? 'standard input' : basename(job.file);
      await writeAtomically(report, html.renderReport({ title, problem: job.problem, runs: this.runs }));
    }
    return result;
  }

  end(): void {
    this.table.end();
  }

  private async show({ file, k }: Job, result: Result): Promise<void> {
    if (this.isSeries || this.flags.csv) await this.table.add({ file, k, ...result });
    else print(this.flags.json ? `${JSON.stringify(result)}\n` : renderSummary(result, pageWidth));
  }

  private async fileText(result: Result): Promise<string> {
    const { rows } = this.table;
    if (this.format === 'json') return `${JSON.stringify(this.isSeries ? rows : result, null, 2)}\n`;
    const { forSpreadsheet, renderCsv } = await import('../report/csv.js');
    const { renderGroupsCsv } = await import('../report/groups-csv.js');
    return forSpreadsheet(
      this.isSeries ? renderCsv(seriesColumns(this.shape), rows) : renderGroupsCsv(result),
    );
  }
}
