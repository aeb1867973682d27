// GCG's .dec and .blk, and Dip's .block.
import type { InputSource } from '../../model/input.js';
import type { Decomposition, MatrixModel } from '../../model/matrix-model.js';
import { eachLine } from '../line.js';
import { counted, quote } from '../messages.js';
import { BlockLists, MASTER } from './block-lists.js';
import { DECOMPOSITION_MARK } from './text.js';

const WITH_NUMBER = /^(NBLOCKS|PRESOLVED|INCOMPLETE|CONSDEFAULTMASTER|BLOCK(CONSS?|VARS?)?)$/;
const WITHOUT_NUMBER = /^(MASTER(CONSS?|VARS?)|LINKINGVARS?|STATICVARS?)$/;
const WHOLE = /^\d{1,9}$/;

const indexOf = (names: readonly string[]): Map<string, number> =>
  new Map(names.map((name, index) => [name, index]));

/** Reads the blocks of a model. Without keywords the file is Dip's, and with the extension .blk its blocks list variables. */
export function readDecomposition(source: InputSource, model: MatrixModel): Decomposition {
  const lists = new BlockLists(source, model);
  const isDip = !/^[ \t]*(NBLOCKS|BLOCK)/im.test(source.text) && !/\.(dec|blk)(\.gz)?$/i.test(source.name);
  (isDip ? readDip : readGcg)(source, model, lists);
  return lists.decomposition();
}

/** The text of a .dec file. */
export function writeDecomposition({ rowNames }: MatrixModel, blocks: Decomposition): string {
  const inBlocks = new Set(blocks.flat());
  return [
    DECOMPOSITION_MARK,
    `PRESOLVED\n0\nNBLOCKS\n${blocks.length}`,
    ...blocks.flatMap((rows, block) => [`BLOCK ${block + 1}`, ...rows.map((row) => rowNames[row])]),
    'MASTERCONSS',
    ...rowNames.filter((_, row) => !inBlocks.has(row)),
    '',
  ].join('\n');
}

function readGcg(source: InputSource, model: MatrixModel, lists: BlockLists): void {
  const isBlk = /\.blk(\.gz)?$/i.test(source.name);
  const [rows, variables] = [indexOf(model.rowNames), indexOf(model.names)];
  const settings = new Map<string, number>();
  const blocks = new Set<number>();
  let [keyword, block, awaitsNumber] = ['', MASTER, false];
  /** The names that the current section lists, if it lists any. */
  let names: Map<string, number> | undefined;

  function readWord(word: string, line: number): void {
    const capitals = word.toUpperCase();
    if (awaitsNumber) {
      if (!WHOLE.test(word))
        source.fail(`expected a number after ${keyword}, but found ${quote(word)}`, line);
      if (names) blocks.add((block = Number(word)));
      else settings.set(keyword, Number(word));
      awaitsNumber = false;
    } else if (WITH_NUMBER.test(capitals) || WITHOUT_NUMBER.test(capitals)) {
      [keyword, block, awaitsNumber] = [capitals, MASTER, WITH_NUMBER.test(capitals)];
      if (keyword.includes('VAR') || (isBlk && keyword === 'BLOCK')) names = variables;
      else names = /^(BLOCK|MASTER)/.test(keyword) ? rows : undefined;
    } else if (keyword) readName(word, line);
  }

  function readName(name: string, line: number): void {
    if (!names) source.fail(`expected a keyword such as BLOCK, but found ${quote(name)}`, line);
    const index = names.get(name);
    if (index === undefined) {
      const why = settings.get('PRESOLVED') ? '; the file is for the model after a presolve' : '';
      source.fail(`the model has no ${names === rows ? 'row' : 'variable'} ${quote(name)}${why}`, line);
    }
    if (names === rows) lists.addRow(index, block, line);
    else if (block !== MASTER) lists.addVariable(index, block);
  }

  for (const { text, number: line } of eachLine(source)) {
    // A name on a line of its own may hold spaces, or be spelled like a keyword.
    if (!awaitsNumber && names?.has(text.trim())) readName(text.trim(), line);
    else for (const word of text.split('\\', 1)[0].match(/\S+/g) ?? []) readWord(word, line);
  }
  if (awaitsNumber) source.fail(`the file ends after ${keyword}; is it cut off?`);
  const stated = settings.get('NBLOCKS') ?? blocks.size;
  const mismatch = `NBLOCKS is ${stated}, but the file lists ${counted(blocks.size, 'block')}`;
  if (blocks.size > stated) source.fail(mismatch);
  if (blocks.size < stated) source.warn(mismatch);
  if (isBlk || settings.get('INCOMPLETE') || settings.get('CONSDEFAULTMASTER') === 0) lists.complete();
}

function readDip(source: InputSource, model: MatrixModel, lists: BlockLists): void {
  const lines: { word: string; line: number }[][] = [];
  for (const { text, number: line } of eachLine(source)) {
    const words = text.match(/\S+/g);
    if (words) lines.push(words.map((word) => ({ word, line })));
  }
  // Lists of two rows each look like pairs, but as pairs they would put row 2 into every block.
  const listsTwo = lines.length > 2 && lines.every((words, index) => index % 2 || words[1]?.word === '2');
  const inPairs = !listsTwo && lines.every((words) => words.length === 2);
  const tokens = lines.flat();
  const rows = indexOf(model.rowNames);
  const byName = inPairs && lines.some((words) => !WHOLE.test(words[1].word));
  let at = 0;
  const take = (what: string, read: (word: string) => number | undefined): number => {
    const { word, line } =
      tokens[at++] ?? source.fail(`the file ends where ${what} should follow; is it cut off?`);
    return read(word) ?? source.fail(`expected ${what}, but found ${quote(word)}`, line);
  };
  const below = (limit: number) => (word: string) =>
    WHOLE.test(word) && Number(word) < limit ? Number(word) : undefined;
  while (at < tokens.length) {
    const block = take("a block's number", below(Infinity));
    for (let left = inPairs ? 1 : take('a count of rows', below(Infinity)); left > 0; left--) {
      const row = byName
        ? take("a row's name", (word) => rows.get(word))
        : take(`a row's index from 0 to ${rows.size - 1}`, below(rows.size));
      lists.addRow(row, block, tokens[at - 1].line);
    }
  }
}
