// The times of all tables of one instance, which are brought to one unit once all have been seen.
import type { InputColumn, InputLine, InputRecords } from '../../../plugin/api.js';
import { shown } from '../../shared/reading.js';
import { minutesOf } from '../clock.js';
import type { Network } from '../network.js';
import { amount } from './contents.js';
import { wordsOf } from './measures.js';

export const SECONDS: Readonly<Record<string, number>> = { s: 1, min: 60, h: 3600 };

/** A time of day, how long service takes, or how long a route may take. */
type Meaning = 'moment' | 'service' | 'limit';

export interface Time {
  readonly value: number;
  /** `clock`, one of `SECONDS`, or empty. A clock's value is in minutes. */
  readonly unit: string;
  readonly meaning: Meaning;
  /** Its column, for messages. */
  readonly column: string;
  readonly line: InputLine;
}

/** How long driving takes, as far as the flags say. */
export interface Driving {
  readonly speed?: number;
  /** Of the table of times, if there is one. */
  readonly table?: { readonly unit: string; readonly median: number; fail(cause: string): never };
  /** Whether distances are known to be no times. */
  readonly needsSpeed: boolean;
}

/** With a speed, plain times of day up to this are hours. */
const MOST_HOURS = 48;
/** In minutes. Travel times that are mostly longer may well be seconds. */
const LONGEST_USUAL_TRIP = 240;

const DATED = /^(\d{1,4}([-./])\d\d?\2\d{1,4}),?[ T]\s*(.+)$/;
const RANGE = /^(.*?)\s*(?:[-–—]|\bto\b|\bbis\b)\s*(.*)$/;

/** The unit of time that a heading names, or an empty text. */
export function unitOfTime(heading: string): string {
  const words = [...wordsOf(heading)].join(' ');
  const names = { s: /\b(s|sec|second)\b/, min: /\b(min|minute)\b/, h: /\b(h|hr|hour)\b/ };
  return Object.entries(names).find(([, pattern]) => pattern.test(words))?.[0] ?? '';
}

/** A table, with the columns by which it was read. */
type TimeTable = InputRecords & { readonly columns: readonly InputColumn[] };

const nameOf = ({ headings, columns }: TimeTable, role: number): string =>
  `column ${shown(headings[role] || columns[role].role)}`;

export class Times {
  timing: Network['timing'];
  /** What `valueOf` gives, or empty where times have no known unit. */
  unit = '';
  private readonly all: Time[] = [];
  private date?: string;

  /** Null for an empty cell. */
  read(table: TimeTable, line: InputLine, role: number, meaning: Meaning): Time | null {
    const place = { meaning, column: nameOf(table, role), line };
    const text = this.withoutDate(line.fields[role], place.column, line);
    if (!text) return null;
    const minutes = minutesOf(text);
    if (minutes !== null)
      return this.add({ ...place, value: minutes, unit: meaning === 'moment' ? 'clock' : 'min' });
    if (/^(0\d[0-5]\d$|\d+([-./])\d+\2\d|\d+:)/.test(text))
      line.fail(
        `${place.column} holds ${line.quote(role)}, which is no time; write it as 08:30, as 8:30 AM or as a plain number`,
      );
    return this.add({
      ...place,
      value: amount(line, role, `the ${table.columns[role].role}`),
      unit: table.units[role],
    });
  }

  /** Both ends of a window: from the `whole` of it in one cell, such as `08:00-12:00`, or else from a cell for each. */
  window(table: TimeTable, line: InputLine, [whole, ...parts]: readonly number[]): (Time | null)[] {
    const { fields } = line;
    if (!fields[whole]) return parts.map((role) => this.read(table, line, role, 'moment'));
    if (parts.some((role) => fields[role])) line.fail(`it gives the ${table.columns[whole].role} twice`);
    const column = nameOf(table, whole);
    const ends = RANGE.exec(fields[whole])?.slice(1) ?? ['?'];
    const isPlain = ends.every((end) => /^((0|[1-9]\d*|0\d)(\.\d)?)?$/.test(end));
    return ends.map((end) => {
      if (!end) return null;
      const value = isPlain ? Number(end) : minutesOf(end);
      if (value === null)
        line.fail(`${column} holds ${line.quote(whole)}, and must hold one window, as in 08:00-12:00`);
      return this.add({
        value,
        unit: isPlain ? table.units[whole] : 'clock',
        meaning: 'moment',
        column,
        line,
      });
    });
  }

  /**
   * Settles the unit. It gives what one unit of the table of times takes, or else one unit of distance. Without a clock
   * or a speed, times whose units agree stay as they are.
   */
  settle({ speed, table, needsSpeed }: Driving): number {
    const { all } = this;
    const stated = all.filter(({ unit }) => unit);
    const clock = all.find(({ unit }) => unit === 'clock');
    const other = stated.find(({ unit }) => unit !== stated[0].unit);
    if (speed === undefined && !table) {
      const limit = all.find(({ meaning, unit }) =>
        needsSpeed ? meaning !== 'service' : meaning === 'limit' && unit,
      );
      const time = clock ?? limit;
      time?.line.fail(
        `${time.column} holds times, but nothing says how long driving takes; give a speed in units of distance an hour, as in --speed 40, or a table with --times`,
      );
      other?.line.fail(
        `${stated[0].column} and ${other.column} differ in their unit; convert them to one, or say how long driving takes`,
      );
      return 1;
    }
    this.timing = clock ? 'clock' : 'plain';
    if (table && !clock && !other && (!table.unit || table.unit === stated[0]?.unit || all.length === 0))
      return 1;
    const moments = all.filter(({ meaning }) => meaning === 'moment');
    const areHours = speed !== undefined && moments.every(({ value }) => value <= MOST_HOURS);
    this.unit =
      clock || moments.length === 0
        ? 'min'
        : (moments.find(({ unit }) => unit)?.unit ?? (areHours ? 'h' : ask(moments[0])));
    if (!table) return SECONDS.h / SECONDS[this.unit] / (speed as number);
    if (!table.unit && (this.unit !== 'min' || table.median > LONGEST_USUAL_TRIP))
      table.fail(
        'nothing says in which unit its times are; give --times-in s, --times-in min or --times-in h',
      );
    return SECONDS[table.unit || 'min'] / SECONDS[this.unit];
  }

  valueOf(time: Time | null, usual: number): number {
    if (!time || !this.unit || time.value === 0 || time.unit === 'clock') return time?.value ?? usual;
    const unit = time.unit || (this.takesUsualUnit(time) ? this.unit : ask(time));
    return unit === this.unit
      ? time.value
      : Number(((time.value * SECONDS[unit]) / SECONDS[this.unit]).toPrecision(15));
  }

  /** A limit of 8 beside minutes, or a service of 15 beside hours, was hardly meant in that unit. */
  private takesUsualUnit({ meaning, value }: Time): boolean {
    if (meaning === 'moment') return this.timing !== 'clock';
    if (meaning === 'service') return this.unit === 'min';
    return this.unit === 'h' ? value <= MOST_HOURS : this.unit === 'min' && value > MOST_HOURS / 2;
  }

  private withoutDate(text: string, column: string, line: InputLine): string {
    const [, date, , time] = DATED.exec(text) ?? [];
    if (date && (this.date ??= date) !== date)
      line.fail(
        `${column} holds the dates ${this.date} and ${date}; plan one day, and write 1:30 of the next as 25:30`,
      );
    return time ?? text;
  }

  private add(time: Time): Time {
    if (time.unit && time.unit !== 'clock' && !Object.hasOwn(SECONDS, time.unit))
      time.line.fail(`${time.column} is in ${time.unit}, which is no unit of time; minutes are "min"`);
    this.all.push(time);
    return time;
  }
}

function ask({ column, value, line }: Time): never {
  return line.fail(
    `${column} holds ${value}, which may be hours or minutes; write it as in 8:00, or end the heading with (h) or (min)`,
  );
}
