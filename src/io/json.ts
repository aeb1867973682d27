import type { InputSource } from '../model/input.js';

/** Parsed JSON takes ten times the memory of its text. */
const MOST_MEGABYTES = 64;

/** Parses JSON, which may have a title and whole comment lines like any other format. */
export function parseJson(source: Pick<InputSource, 'text' | 'fail'>): unknown {
  if (source.text.length > MOST_MEGABYTES * 2 ** 20) {
    source.fail(`JSON input is larger than the limit of ${MOST_MEGABYTES} MB`);
  }
  // No string spans lines in JSON, so these are never part of one. Line ends stay, for messages.
  const body = source.text.replace(/(?<=^|\n)[ \t]*(#|%|\/\/)[^\n]*/g, '');
  const text = body.replace(/^[^{}[\]"]*\n(?=[ \t]*[{[])/, (title) => title.replace(/[^\n]/g, ''));
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    const cause = message.replace(/( in JSON)? at position.*| is not valid JSON$/s, '').replace(/\s+/g, ' ');
    return source.fail(`this is not valid JSON: ${cause}`, line);
  }
}
