import { existsSync } from 'node:fs';
import { nameOf } from '../io/source.js';
import { InputError } from '../model/errors.js';
import type { ProgressEvent } from '../model/progress.js';
import { isProved, type Result } from '../model/result.js';
import type { SolveOptions } from '../api/options.js';
import type { Problem } from '../plugin/definition.js';
import type { Presentation } from '../plugin/presentation.js';
import { Answer, presentationOf } from '../report/answer.js';
import type { ReportRun } from '../report/html/index.js';
import { ACCOUNT_COLUMNS, seriesColumns, type SeriesRow, type SeriesShape } from '../report/series.js';
import { renderSummary } from '../report/summary.js';
import { Terms } from '../report/terms.js';
import { type AdviceFlags, adviceOn } from './advice.js';
import { ownKind, REPORT, RESULTS, SUMMARY, tableKind } from './file-kinds.js';
import { checkKind, formatOf } from './files.js';
import { pageWidth, print, tell } from './host.js';
import { ResultFile } from './result-file.js';
import { withoutFolders } from './short-names.js';
import { solutionFormatsOf } from './solution-formats.js';
import { TableFile, type TableRequest } from './table-files.js';
import { type FormatFlags, TablePrinter } from './table-printer.js';

export interface OutputFlags extends FormatFlags, AdviceFlags {
  readonly table?: readonly TableRequest[];
  readonly quiet?: boolean;
  readonly report?: string;
  readonly resume?: string;
  readonly force?: boolean;
}

/** One solve of a command. `file` is a name without needless folders, and `k` is given where it is one of a range. */
export interface Job {
  readonly file: string;
  /** What was read, also without folders. */
  readonly description: string;
  readonly k?: number;
  readonly problem: Problem;
}

interface Output {
  readonly file: ResultFile;
  /** The file's text once this solve has ended, or null if there is no solution to write. */
  text(job: Job, answer: Answer): Promise<string | null>;
}

/** Sends the results of `bnp solve` to standard output, --output, --table and --report, each as soon as it is known. */
export class SolveOutput {
  private readonly table: TablePrinter<SeriesRow>;
  private readonly presentations: readonly Presentation[];
  private readonly outputs: readonly Output[];
  private readonly runs: ReportRun[] = [];
  /** For each file that does not hold the latest results, the reason. */
  private readonly failures = new Map<string, string>();
  private readonly isSeries: boolean;

  /** Refuses, before any work, a format or a table that the problems lack. */
  constructor(
    private readonly flags: OutputFlags,
    private readonly shape: SeriesShape,
    problems: readonly Problem[],
  ) {
    const { output = [], table = [], report } = flags;
    this.isSeries = shape.files || shape.range;
    this.presentations = problems.map(presentationOf);
    const { sense } = problems[0].definition;
    const headings = [...new Set(this.presentations.map((each) => new Terms(each, sense).objective))];
    this.table = new TablePrinter(
      [
        ...seriesColumns(shape, headings.length === 1 ? headings[0] : undefined),
        ...(flags.csv ? ACCOUNT_COLUMNS : []),
      ],
      flags,
    );
    const ofGroups = table.find(({ name }) => name === 'items' || name === 'groups');
    if (ofGroups && problems[0].kind === 'model')
      throw new InputError(`A model has no table "${ofGroups.name}". Its solution is the table values.`);
    this.outputs = [
      ...output.map((path) => this.resultOutput(path, problems[0])),
      ...table.map((request) => this.tableOutput(`--table ${request.name}`, request)),
      ...(report ? [this.reportOutput(report)] : []),
    ];
  }

  /** Refuses an output that would replace a file of another kind. */
  async checkKinds(): Promise<void> {
    for (const { file } of this.outputs) await checkKind(file.flag, file.path, file.kind, this.flags.force);
  }

  /** Has `solve` do the job, with the options that the report needs, and puts out the result. */
  async record(job: Job, solve: (options: SolveOptions) => Promise<Result>): Promise<Result> {
    const html = this.flags.report ? await import('../report/html/index.js') : null;
    const recorder = html && new html.ReportRecorder();
    const result = await solve({
      traceNodes: html?.ReportRecorder.traceNodes,
      onProgress: (event) => recorder?.listen(this.eventToShare(event)),
    });
    const answer = new Answer(job.problem, result);
    const advice = adviceOn(result, this.flags, { inSeries: this.isSeries });
    await this.show(job, answer, advice);
    const { k, problem } = job;
    if (recorder) this.runs.push({ k, problem, result, advice: advice && this.toShare(advice), recorder });
    for (const output of this.outputs) await this.save(output, job, answer);
    for (const fault of answer.faults) tell(`Warning: ${fault}`);
    return result;
  }

  /** `jobs` is the number of solves that were asked for. */
  async end(jobs: number): Promise<void> {
    const { rows } = this.table;
    await this.table.end();
    for (const { file } of this.outputs)
      file.end(this.isSeries && rows.length === jobs && rows.every(isProved));
    if (!this.isSeries || this.flags.quiet) return;
    const advice = rows.flatMap((row) => adviceOn(row, this.flags, { inSeries: true }) ?? []);
    for (const sentence of new Set(advice)) tell(sentence);
  }

  /** Throws an InputError that names every file that could not be written. */
  requireWritten(): void {
    if (this.failures.size > 0) throw new InputError([...this.failures.values()].join('\nbnp: '));
  }

  private resultOutput(path: string, problem: Problem): Output {
    const { isSeries, shape, table } = this;
    // A problem's own file holds one solution.
    const own = isSeries ? {} : solutionFormatsOf(problem.definition);
    const format = formatOf('--output', path, ['json', 'csv', ...Object.keys(own)]);
    if (format === 'json') {
      return {
        file: new ResultFile('--output', path, RESULTS),
        text: async (_, { result }) => `${JSON.stringify(isSeries ? table.rows : result, null, 2)}\n`,
      };
    }
    if (format !== 'csv') {
      return {
        file: new ResultFile('--output', path, ownKind(problem, own[format])),
        async text(_, { result: { groups, groupTypes, groupData, groupAmounts, values, objective } }) {
          if (!groups || objective === null) return null;
          const solution = { groups, groupTypes, groupData, groupAmounts, values, objective };
          return own[format].write(problem.instance, solution);
        },
      };
    }
    if (!isSeries)
      return this.tableOutput('--output', { name: problem.kind === 'model' ? 'values' : 'items', path });
    return {
      file: new ResultFile('--output', path, SUMMARY),
      async text() {
        const { forSpreadsheet, renderCsv } = await import('../report/csv.js');
        return forSpreadsheet(renderCsv([...seriesColumns(shape), ...ACCOUNT_COLUMNS], table.rows));
      },
    };
  }

  private tableOutput(flag: string, request: TableRequest): Output {
    const { name, path } = request;
    const table = new TableFile(request, this.shape, this.presentations);
    return {
      file: new ResultFile(flag, path, tableKind(name, this.presentations[0].tables?.[name]?.columns)),
      async text({ file, k }, answer) {
        if (answer.result.groups === null) return null;
        const { forSpreadsheet, renderRecords } = await import('../report/csv.js');
        return forSpreadsheet(renderRecords(table.add(answer, file, k)));
      },
    };
  }

  private reportOutput(path: string): Output {
    formatOf('--report', path, ['html', 'htm']);
    return {
      file: new ResultFile('--report', path, REPORT),
      text: async ({ file, description, problem }) => {
        const { renderReport } = await import('../report/html/index.js');
        return renderReport({ title: nameOf(file), description, problem, runs: this.runs });
      },
    };
  }

  /** A file that fails stops neither the other outputs nor a series, whose next row tries it again. */
  private async save(output: Output, job: Job, answer: Answer): Promise<void> {
    const { file } = output;
    const { path } = file;
    try {
      const text = await output.text(job, answer);
      if (text === null) return file.isWritten ? undefined : warnOfNoSolution(path, answer.result);
      await file.write(text, this.isSeries ? null : { problem: job.problem, result: answer.result });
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
    else
      print(this.flags.json ? `${JSON.stringify(result)}\n` : await renderSummary(answer, pageWidth, advice));
  }

  /** A report gets shared, so it names files without their folders. */
  private toShare(text: string): string {
    const { output = [], checkpoint, certificate, resume } = this.flags;
    return withoutFolders(text, [...output, checkpoint, certificate, resume]);
  }

  /** The later lines of a warning quote what a program has printed, which may be its arguments. */
  private eventToShare(event: ProgressEvent): ProgressEvent {
    return event.type === 'warning'
      ? { ...event, message: this.toShare(event.message.split('\n')[0]) }
      : event;
  }
}

function warnOfNoSolution(path: string, { status }: Result): void {
  tell(
    `Warning: There is no ${status === 'unbounded' ? 'best ' : ''}solution, so ${path} is ${existsSync(path) ? 'left as it was' : 'not written'}.`,
  );
}
