// Which rows of the main table are depots.
import type { InputLine, InputSource } from '../../../plugin/api.js';
import { shown } from '../../shared/reading.js';
import type { Site } from '../network.js';
import { TYPE } from './columns.js';
import { hasLoad } from './contents.js';

export type Row = Site & { readonly line: InputLine };

export function isIdleDepot(row: Row, given?: string): boolean {
  const isCalled =
    /^(depot|warehouse)$/i.test(row.line.fields[TYPE]) || /(?<!\p{L})d[eé]p[oô]t(?!\p{L})/iu.test(row.label);
  return (
    row.label === given ||
    /^depot$/i.test(row.line.fields[TYPE]) ||
    (isCalled && !hasLoad(row) && row.service === 0)
  );
}

/** The row that the user names, or the one that is called the depot, or the first if it alone has no demand. */
export function depotAmong(source: InputSource, sites: readonly Row[], given?: string): Row {
  if (given !== undefined) {
    const site = sites.find(({ label }) => label.normalize() === given.normalize());
    return site ?? source.fail(`--depot: no row has the label ${shown(given)}`);
  }
  const idle = sites.filter((site) => !hasLoad(site));
  // A warehouse may be a customer too.
  const isCalled = ({ label, line }: Row): boolean =>
    /^warehouse$/i.test(line.fields[TYPE]) ||
    /^(depot|dépôt)( \(?\d+\)?)?$/i.test(label) ||
    (/^(warehouse|hub|lager)$/i.test(label) && (idle.length === 1 || label === sites[0].label));
  const called = sites.filter(
    (site) => /^depot$/i.test(site.line.fields[TYPE]) || (!hasLoad(site) && isCalled(site)),
  );
  if (called.length > 1) {
    source.fail(
      `${shown(called[0].label)} and ${shown(called[1].label)} both seem to be depots; ` +
        'give each vehicle its start in a table of the fleet, or name the one depot with --depot',
    );
  }
  if (called.length === 1) return called[0];
  if (idle[0] === sites[0] && (idle.length === 1 || sites[0].label === '0')) return idle[0];
  return source.fail(
    idle.length === 0
      ? 'every row has a demand, so none is the depot; add a row for it, with the demand 0'
      : `no row is called "depot"; name the one depot, as in --depot ${shown(idle[0].label)}`,
  );
}
