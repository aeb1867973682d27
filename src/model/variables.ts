import { PluginError } from './errors.js';
import type { Term } from './linear-model.js';

/** A problem's own variables. */
export class Variables {
  private readonly places: Map<string, number>;

  constructor(readonly names: readonly string[]) {
    if (!Array.isArray(names) || !names.every((name) => typeof name === 'string')) {
      throw new PluginError("The problem's variables must be a list of names.");
    }
    this.places = new Map(names.map((name, place) => [name, place]));
    const twice = names.find((name, place) => this.places.get(name) !== place);
    if (twice !== undefined) throw new PluginError(`The problem has two variables named "${twice}".`);
  }

  /** The place of a variable that `who` names. */
  find(variable: string | number, who: string): number {
    const place = typeof variable === 'string' ? this.places.get(variable) : variable;
    if (place !== undefined && this.names[place] !== undefined) return place;
    const { length } = this.names;
    const known = `${this.names.slice(0, 10).join(', ')}${length > 10 ? `, … (${length} in all)` : ''}`;
    throw new PluginError(
      `${who} names the unknown variable ${JSON.stringify(variable)}. ` +
        (length > 0 ? `The problem's variables are: ${known}.` : 'The problem declares no variables.'),
    );
  }

  /** What `measure` gave, checked and by place. */
  read(measured: Iterable<readonly [number, string | number]>): Term[] {
    const fail = (): never => {
      throw new PluginError(
        "The problem's measure must give a list of [value, variable], with finite values.",
      );
    };
    if (typeof measured?.[Symbol.iterator] !== 'function') fail();
    const values: Term[] = [];
    for (const entry of measured) {
      if (!Number.isFinite(entry?.[0])) fail();
      const place = this.find(entry[1], "The problem's measure");
      if (entry[0] !== 0) values.push([entry[0], place]);
    }
    return values;
  }
}
