import { grouped } from '../io/messages.js';
import type { Sense } from '../model/group.js';
import type { Noun, Presentation } from '../plugin/presentation.js';

export function plural(noun: Noun): string {
  return typeof noun === 'string' ? `${noun}s` : noun[1];
}

export function singular(noun: Noun): string {
  return typeof noun === 'string' ? noun : noun[0];
}

function formFor(count: number, noun: Noun): string {
  return count === 1 ? singular(noun) : plural(noun);
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A problem's words, with the defaults filled in. */
export class Terms {
  readonly item: Noun;
  readonly group: Noun;
  readonly unit: Noun | null;
  /** What the objective measures, if the problem says so and it has no unit. */
  readonly measure: string | null;
  /** The heading of a column of objectives: "bins", "distance" or "cost". */
  readonly objective: string;
  /** " for k = 5", or nothing. */
  readonly scope: string;

  constructor(
    { item = 'item', group = 'group', unit, objective, scope }: Presentation,
    readonly sense: Sense,
  ) {
    this.item = item;
    this.group = group;
    this.unit = unit ?? null;
    this.measure = unit ? null : (objective ?? null);
    this.objective = unit ? plural(unit) : (objective ?? (sense === 'min' ? 'cost' : 'value'));
    this.scope = scope ? ` for ${scope}` : '';
  }

  /** Whether the objective is the number of groups. */
  get countsGroups(): boolean {
    return this.unit !== null && plural(this.unit) === plural(this.group);
  }

  items(count: number): string {
    return `${grouped(count)} ${formFor(count, this.item)}`;
  }

  groups(count: number): string {
    return `${grouped(count)} ${formFor(count, this.group)}`;
  }

  groupName(index: number): string {
    return `${capitalized(singular(this.group))} ${index + 1}`;
  }

  /** "25 bins", or without a unit "cost 25". */
  valued(value: number, format: (value: number) => string): string {
    return this.unit ? this.amount(value, format) : `${this.objective} ${format(value)}`;
  }

  /** "25 bins", or without a unit "25". */
  amount(value: number, format: (value: number) => string): string {
    return this.unit ? `${format(value)} ${formFor(value, this.unit)}` : format(value);
  }
}
