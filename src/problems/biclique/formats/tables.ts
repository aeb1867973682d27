import type { InputLine, InputSource } from '../../../api.js';
import { counted, Labels } from '../../shared/reading.js';
import { EdgeCollector, type GraphFile, MOST_CLIENTS, MOST_SERVICES } from './graph.js';

/** One edge a row, as the labels of a service and a client. */
export function readEdgeList(source: InputSource): GraphFile {
  const services = new Labels('service', MOST_SERVICES);
  const clients = new Labels('client', MOST_CLIENTS);
  const edges = new EdgeCollector();
  for (const line of source.table().list(['service', 'client'])) {
    edges.add(services.add(line.fields[0], line), clients.add(line.fields[1], line));
  }
  for (const twins of [services.twins(), clients.twins()]) if (twins) source.warn(twins);
  return edges.finish(services.list, clients.list);
}

/** A row for each service and a column for each client. */
export function readZeroOneTable(source: InputSource): GraphFile {
  const { width, columnLabels, rows } = source.table().grid();
  if (width > MOST_CLIENTS) source.fail(`the limit is ${counted(MOST_CLIENTS, 'client')}`);
  const edges = new EdgeCollector();
  const labels: (string | null)[] = [];
  let shortRow: InputLine | undefined;
  let [blanks, zeros] = [0, 0];
  for (const { label, line } of rows) {
    if (labels.length === MOST_SERVICES) line.fail(`the limit is ${counted(MOST_SERVICES, 'service')}`);
    if (line.fields.length < width) shortRow ??= line;
    line.fields.forEach((cell, client) => {
      if (line.truth(client) ?? refuseCell(line, client)) edges.add(labels.length, client);
      else if (cell) zeros++;
      else blanks++;
    });
    labels.push(label);
  }
  // Where "no" is an empty cell, a row may well stop at its last "yes".
  if (zeros > 0) shortRow?.fail(`expected ${counted(width, 'value')} but found ${shortRow.fields.length}`);
  const services = labels.every((label) => label !== null) ? labels : labels.length;
  const remark = zeros > 0 && blanks > 0 ? `${counted(blanks, 'empty cell')} read as 0` : undefined;
  return { ...edges.finish(services, columnLabels ?? width), remark };
}

function refuseCell(line: InputLine, client: number): never {
  return line.fail(
    `value ${client + 1} of a 0/1 table must be 1, TRUE, yes or x, or else 0, FALSE, no or empty, ` +
      `not ${line.quote(client)}; for an edge list, give --format edges`,
  );
}
