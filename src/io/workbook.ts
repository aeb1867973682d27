// One sheet of an .xlsx workbook as text with tabs, a line for each row. This file is loaded only for a workbook.
import { strFromU8, unzipSync } from 'fflate';
import readSheets from 'read-excel-file/universal';
import type { InstanceOptions } from '../model/input.js';
import { grouped, listed, quote } from './messages.js';
import { type Contents, type Fail, MOST_BYTES, TOO_LARGE } from './unpack.js';

/** The library holds each sheet as a full rectangle. */
const MOST_CELLS = 30_000_000;

const DAMAGED = 'this workbook is damaged or cut off; save it again, or save the sheet as CSV';

/** What the library passes over in silence. */
const DOUBTS = [
  [/<(\w+:)?c [^>]*\bt="e"/, 'cells with an error such as #N/A, which are read as empty'],
  [
    /<c (?![^>]*t="str")[^>]*><f[^>]*>[^<]*<\/f>(<v ?\/>|<v><\/v>)?<\/c>/,
    'formulas without a saved value, which are read as empty',
  ],
  [/<(\w+:)?(row|col) [^>]*\bhidden="(1|true)"/, 'hidden rows or columns, which are read like the others'],
] as const;

interface WorkSheet {
  readonly sheet: string;
  readonly data: readonly (readonly unknown[])[];
}

export async function readWorkbook(
  bytes: Uint8Array,
  options: InstanceOptions,
  fail: Fail,
  usualSheet?: string,
): Promise<Contents> {
  const warnings = inspect(bytes, fail);
  const sheets = await readSheets(new Blob([bytes])).catch(() => fail(DAMAGED));
  const { sheet, data } = chooseSheet(sheets, options.sheet, usualSheet, fail);
  const { decimal = 'point', delimiter = 'tab' } = options;
  let size = 0;
  const lines = data.map((row) => {
    const line = row.map((cell) => textOf(cell, decimal)).join('\t');
    size += line.length;
    return size > MOST_BYTES ? fail(TOO_LARGE) : `${line}\n`;
  });
  return {
    text: lines.join(''),
    notes: [`sheet ${quote(sheet)}`],
    warnings,
    options: { decimal, delimiter },
  };
}

/** Holds the archive to the limits before the library unpacks it, and returns the doubts about its sheets. */
function inspect(bytes: Uint8Array, fail: Fail): string[] {
  let [size, isWorkbook, cells] = [0, false, 0];
  let parts: Uint8Array[];
  try {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      isWorkbook ||= name === 'xl/workbook.xml';
      if (/\.(xml|rels)$/.test(name)) size += originalSize;
      return size <= MOST_BYTES && /^xl\/.*sheet[^/]*\.xml$/i.test(name);
    };
    parts = Object.values(unzipSync(bytes, { filter }));
  } catch {
    return fail(DAMAGED);
  }
  if (!isWorkbook) fail('this is a zip archive but no .xlsx workbook; unpack it, or save the sheet as CSV');
  if (size > MOST_BYTES) fail(TOO_LARGE);
  const doubts = new Set<string>();
  for (const part of parts) {
    const xml = strFromU8(part);
    cells += cellCount(xml);
    for (const [pattern, what] of DOUBTS) if (pattern.test(xml)) doubts.add(`the workbook has ${what}`);
  }
  if (cells > MOST_CELLS)
    fail(
      `its sheets span more than ${grouped(MOST_CELLS)} cells; clear stray cells far from the table, or save it as CSV`,
    );
  return [...doubts];
}

/** Of the rectangle around a sheet's cells, but for those that only have a style. */
function cellCount(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row, end] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>]*?(\/?)>/g)) {
    rows = Math.max(rows, Number(row));
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    if (!end) columns = Math.max(columns, column);
  }
  return rows * columns;
}

function chooseSheet(
  sheets: readonly WorkSheet[],
  wanted: string | undefined,
  usual: string | undefined,
  fail: Fail,
): WorkSheet {
  const named = (name?: string): WorkSheet | undefined =>
    sheets.find(({ sheet }) => sheet.normalize().toLowerCase() === name?.normalize().toLowerCase());
  const namesOf = (some: readonly WorkSheet[]): string => listed(some.map(({ sheet }) => sheet));
  if (wanted !== undefined) {
    const numbered = /^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined;
    return (
      named(wanted) ??
      numbered ??
      fail(`--sheet: there is no sheet ${quote(wanted)} among ${namesOf(sheets)}`)
    );
  }
  const filled = sheets.filter(({ data }) => data.length > 0);
  if (filled.length < 2) return filled[0] ?? fail('there is no data in it');
  const remedy = usual
    ? `call the one to read "${usual}"`
    : `choose one by name or number, as in --sheet ${sheets.indexOf(filled[0]) + 1}`;
  return named(usual) ?? fail(`it has several sheets with data: ${namesOf(filled)}; ${remedy}`);
}

function textOf(cell: unknown, decimal: 'point' | 'comma'): string {
  if (cell instanceof Date) return cell.toJSON()?.replace(/T00:00:00\.000Z|\.000Z/, '') ?? '';
  if (typeof cell === 'number') {
    // A spreadsheet shows 15 digits, and stores the noise of binary fractions beyond them.
    const text = String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
    return decimal === 'comma' ? text.replace('.', ',') : text;
  }
  const text = String(cell ?? '').replace(/\r\n?/g, '\n');
  return /["\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
