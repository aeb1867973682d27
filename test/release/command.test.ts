import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { jsonLines, workspace } from '../cli/harness.js';
import { variantsOf } from '../support/seeds.js';
import { fieldsOf, flagsOf, lost, readJson } from './support.js';

const released = readJson('command.json');
const { bnp, read } = workspace(released.files);

async function printed(line: string) {
  const { stdout, stderr, code } = await bnp(line);
  expect(code, stderr).toBe(0);
  return stdout;
}

test.concurrent.each(Object.keys(released.flags))('bnp %s keeps its flags', async (command) => {
  expect(lost(released.flags[command], flagsOf(await printed(`${command} --help`)))).toEqual([]);
});

test.concurrent.each(variantsOf(Object.keys(released.json), 3))(
  'bnp %s keeps its answer and its fields',
  async (line) => {
    const [answer] = jsonLines(await printed(line));
    expect(answer).toMatchObject(released.json[line].values);
    expect(lost(released.json[line].fields, fieldsOf(answer))).toEqual([]);
  },
);

test.concurrent.each(variantsOf(Object.keys(released.csv)))('bnp %s keeps its columns', async (line) => {
  const [header] = (await printed(line)).split(/\r?\n/);
  expect(lost(released.csv[line], header.split(','))).toEqual([]);
});

test.concurrent.each(variantsOf(Object.keys(released.generated), 2))(
  'bnp %s writes the same file',
  async (line) => {
    expect(
      createHash('sha256')
        .update(await printed(line))
        .digest('hex'),
    ).toBe(released.generated[line]);
  },
);

test('--output writes the groups as it did', async () => {
  await printed('solve graph.dat -k 1 --output one.csv');
  expect(read('one.csv')).toBe(released.groupsCsv);
});

test.concurrent.each([
  ['solve graph.dat --time-limit 0', 0],
  ['check graph.dat groups.csv -k 1', 1],
  ['solve absent.dat', 2],
])('bnp %s exits with %i', async (line, code) => {
  expect((await bnp(line)).code).toBe(code);
});
