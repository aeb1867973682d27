import type { BoundsEvent, IterationEvent, NodeEvent, ProgressEvent } from '../../model/progress.js';

const samplesPerCurve = 512;
const mostWarnings = 20;

/** An evenly spaced sample of a sequence of any length, with its first and its latest value. */
class Sample<Value> {
  private kept: Value[] = [];
  private stride = 1;
  private count = 0;
  latest: Value | undefined;

  add(value: Value): void {
    this.latest = value;
    if (this.count++ % this.stride !== 0) return;
    this.kept.push(value);
    if (this.kept.length <= samplesPerCurve) return;
    this.kept = this.kept.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  values(): readonly Value[] {
    const complete = this.latest === undefined || this.latest === this.kept.at(-1);
    return complete ? this.kept : [...this.kept, this.latest as Value];
  }
}

/** Keeps what a report needs of one solve's events, in memory that does not grow with the solve. */
export class ReportRecorder {
  /** The most nodes that a recorder keeps, and so the value to give as the option `traceNodes`. */
  static readonly traceNodes = 3000;

  private readonly boundsSample = new Sample<BoundsEvent>();
  private readonly iterationSample = new Sample<IterationEvent>();
  /** The first iteration whose LP held cuts. */
  cutsBegan: { readonly iteration: number; readonly seconds: number } | null = null;
  readonly nodes: NodeEvent[] = [];
  readonly warnings = new Set<string>();

  readonly listen = (event: ProgressEvent): void => {
    switch (event.type) {
      case 'bounds': {
        const { latest } = this.boundsSample;
        const moved = latest?.lowerBound !== event.lowerBound || latest.upperBound !== event.upperBound;
        if (moved) this.boundsSample.add(event);
        break;
      }
      case 'iteration': {
        // A root that is cut or processed again counts from 1 again; the chart goes on.
        const iteration = (this.iterationSample.latest?.iteration ?? 0) + 1;
        this.iterationSample.add({ ...event, iteration });
        if (event.cuts) this.cutsBegan ??= { iteration, seconds: event.seconds };
        break;
      }
      case 'node':
        if (this.nodes.length < ReportRecorder.traceNodes) this.nodes.push(event);
        break;
      case 'warning':
        if (this.warnings.size < mostWarnings) this.warnings.add(event.message);
    }
  };

  /** The moments at which a bound moved. */
  get bounds(): readonly BoundsEvent[] {
    return this.boundsSample.values();
  }

  get iterations(): readonly IterationEvent[] {
    return this.iterationSample.values();
  }
}
