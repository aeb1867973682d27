import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { causeOfFailedWrite, replaceFile, spareName } from '../io/write-file.js';
import { InputError } from '../model/errors.js';
import type { Result } from '../model/result.js';
import type { SolveOptions } from '../options.js';
import type { Problem } from '../plugin/definition.js';
import { Answer, presentationOf } from '../report/answer.js';
import type { ReportRun } from '../report/html/index.js';
import { seriesColumns, type SeriesRow, type SeriesShape } from '../report/series.js';
import { renderSummary } from '../report/summary.js';
import { Terms } from '../report/terms.js';
import { type AdviceFlags, adviceOn } from './advice.js';
import { formatOf, writeOutput } from './files.js';
import { pageWidth, print, tell } from './host.js';
import { ownText } from './solution-formats.js';
import { TableFile, type TableRequest } from './table-files.js';
import { type FormatFlags, TablePrinter } from './table-printer.js';

export interface OutputFlags extends FormatFlags, AdviceFlags {
  readonly table?: readonly TableRequest[];
  readonly quiet?: boolean;
  readonly report?: string;
}

/** One solve of a command. `k` is given where it is one of a range. */
export interface Job {
  readonly file: string;
  readonly k?: number;
  readonly problem: Problem;
}

/** Sends the results of `bnp solve` to standard output, --output, --table and --report, each as soon as it is known. */
export class SolveOutput {
  private table: TablePrinter<SeriesRow>;
  private tableFiles: TableFile[] = [];
  private readonly runs: ReportRun[] = [];
  /** For each file that does not hold the latest results, the reason. */
  private readonly failures = new Map<string, string>();
  private readonly isSeries: boolean;
  private readonly format: string | null;

  constructor(
    private readonly flags: OutputFlags,
    private readonly shape: SeriesShape,
    { solutionFormats = {} }: Problem['definition'],
  ) {
    this.table = new TablePrinter(seriesColumns(shape), flags);
    this.isSeries = shape.files || shape.range;
    // A problem's own file holds one solution.
    const formats = ['json', 'csv', ...(this.isSeries ? [] : Object.keys(solutionFormats))];
    this.format = flags.output ? formatOf('--output', flags.output, formats) : null;
    if (flags.report) formatOf('--report', flags.report, ['html', 'htm']);
  }

  /** Learns the words and the tables of the problems, and refuses before any work a table that they lack. */
  prepare(problems: readonly Problem[]): void {
    const { flags, shape, isSeries } = this;
    const presentations = problems.map(presentationOf);
    const headings = new Set(
      presentations.map((each) => new Terms(each, problems[0].definition.sense).objective),
    );
    if (headings.size === 1) this.table = new TablePrinter(seriesColumns(shape, [...headings][0]), flags);
    const groups =
      flags.output && this.format === 'csv' && !isSeries ? [{ name: 'items', path: flags.output }] : [];
    this.tableFiles = [...groups, ...(flags.table ?? [])].map(
      (request) => new TableFile(request, shape, presentations),
    );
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
    const answer = new Answer(job.problem, result);
    const advice = adviceOn(result, this.flags, { inSeries: this.isSeries });
    await this.show(job, answer, advice);
    if (output && (this.isSeries || this.format !== 'csv')) await this.save(output, job.problem, result);
    for (const file of this.tableFiles) await this.saveTable(file, job, answer);
    for (const fault of answer.faults) tell(`Warning: ${fault}`);
    if (report && html && recorder) {
      this.runs.push({ k: job.k, problem: job.problem, result, advice, recorder });
      const title = job.file === '-' ? 'standard input' : basename(job.file);
      const page = html.renderReport({ title, problem: job.problem, runs: this.runs });
      this.attempt(report, () => writeOutput(report, page));
    }
    return result;
  }

  end(): void {
    this.table.end();
    if (!this.isSeries || this.flags.quiet) return;
    const advice = this.table.rows.flatMap((row) => adviceOn(row, this.flags, { inSeries: true }) ?? []);
    for (const sentence of new Set(advice)) tell(sentence);
  }

  /** Throws an InputError that names every file that could not be written. */
  requireWritten(): void {
    if (this.failures.size > 0) throw new InputError([...this.failures.values()].join('\nbnp: '));
  }

  /** A result without a solution must not cost the user an earlier one. */
  private async save(path: string, problem: Problem, result: Result): Promise<void> {
    const unsolved = !this.isSeries && result.groups === null;
    if (unsolved && this.format !== 'json') return warnOfNoSolution(path);
    const text = ownText(problem, path, result) ?? (await this.fileText(result));
    this.attempt(path, () => {
      const copy = unsolved && keepSolution(path);
      if (copy) tell(`Warning: There is no solution. The one that ${path} held is now in ${copy}.`);
      writeOutput(path, text);
    });
  }

  private async saveTable(file: TableFile, job: Job, answer: Answer): Promise<void> {
    const { path } = file.request;
    // A series without any solution so far has no more to write than one solve without one.
    if (answer.result.groups === null) return file.isEmpty ? warnOfNoSolution(path) : undefined;
    const { forSpreadsheet, renderRecords } = await import('../report/csv.js');
    this.attempt(path, () =>
      writeOutput(path, forSpreadsheet(renderRecords(file.add(answer, job.file, job.k)))),
    );
  }

  /** A file that fails stops neither the other outputs nor a series, whose next row tries it again. */
  private attempt(path: string, write: () => void): void {
    try {
      write();
      this.failures.delete(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.isSeries && !this.failures.has(path)) tell(`Warning: ${error.message}`);
      this.failures.set(path, error.message);
    }
  }

  private async show({ file, k }: Job, answer: Answer, advice: string | null): Promise<void> {
    const { result } = answer;
    if (this.isSeries || this.flags.csv) await this.table.add({ file, k, ...result });
    else print(this.flags.json ? `${JSON.stringify(result)}\n` : renderSummary(answer, pageWidth, advice));
  }

  private async fileText(result: Result): Promise<string> {
    const { rows } = this.table;
    if (this.format === 'json') return `${JSON.stringify(this.isSeries ? rows : result, null, 2)}\n`;
    const { forSpreadsheet, renderCsv } = await import('../report/csv.js');
    return forSpreadsheet(renderCsv(seriesColumns(this.shape), rows));
  }
}

function warnOfNoSolution(path: string): void {
  tell(
    `Warning: There is no solution, so ${path} is ${existsSync(path) ? 'left as it was' : 'not written'}.`,
  );
}

/** Copies a file of results that holds a solution, and returns the name of the copy. */
function keepSolution(path: string): string | null {
  try {
    const text = readFileSync(path, 'utf8');
    if (!/"groups":\s*\[/.test(text)) return null;
    const copy = spareName(path);
    replaceFile(copy, text);
    return copy;
  } catch (error) {
    if (!existsSync(path)) return null;
    throw new InputError(
      `${path} is left as it was, since no copy could be kept: ${causeOfFailedWrite(error)}.`,
    );
  }
}
