import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { format } from 'prettier';

const introduction = `# Benchmarks

Each section is written by the command that it names, with \`--write\`. Solutions are recomputed by \`bnp check\`,
and bounds are compared with the known values of the instances. "Solve s" is the time that the result reports;
"process s" adds starting Node and reading the file. Peak memory is that of the whole process.
[bench/README.md](../bench/README.md) describes the harness and its data.
`;

const opening = (name) => `<!-- suite ${name} -->`;
const closing = (name) => `<!-- end ${name} -->`;

function machine() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? process.arch}`;
  return `${processor}, ${memory}, ${type()}, Node ${process.versions.node}`;
}

function renderTable({ rows, note = '' }) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells) => `| ${cells.map((cell) => String(cell ?? '').replaceAll('|', '\\|')).join(' | ')} |`;
  const alignment = columns.map((_, index) => (index === 0 ? '---' : '--:'));
  const body = rows.map((row) => columns.map((column) => row[column]));
  return `${[columns, alignment, ...body].map(line).join('\n')}\n\n${note}`;
}

/** A suite's section, as aligned Markdown that also reads well in a terminal. */
export function renderSection({ title, method, command, tables, comparison = '' }) {
  const parts = [
    `## ${title}`,
    method,
    `\`${command}\` on ${machine()}.`,
    ...tables.map(renderTable),
    comparison,
  ];
  return format(parts.join('\n\n'), { parser: 'markdown' });
}

/** Replaces a suite's section of the page, or inserts it at its place in `order`. The rest stays as it is. */
export function writeSection(path, name, section, order) {
  const page = existsSync(path) ? readFileSync(path, 'utf8') : introduction;
  const block = `${opening(name)}\n\n${section}\n${closing(name)}`;
  const start = page.indexOf(opening(name));
  if (start >= 0) {
    const end = page.indexOf(closing(name), start);
    if (end < 0) throw new Error(`${path} lacks the marker ${closing(name)}.`);
    return writeFileSync(path, page.slice(0, start) + block + page.slice(end + closing(name).length));
  }
  const next = order.slice(order.indexOf(name) + 1).find((later) => page.includes(opening(later)));
  if (next === undefined) return writeFileSync(path, `${page}\n${block}\n`);
  const place = page.indexOf(opening(next));
  return writeFileSync(path, `${page.slice(0, place)}${block}\n\n${page.slice(place)}`);
}
