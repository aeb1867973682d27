import { chmodSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { replaceFile, spareName } from '../../src/io/write-file.js';
import { workspace } from '../cli/harness.js';

const { folder, read, write } = workspace();
const at = (name: string) => join(folder, name);

it('keeps the mode of the file that it replaces', () => {
  write('shared', 'old');
  chmodSync(at('shared'), 0o660);
  replaceFile(at('shared'), 'né');
  expect([read('shared'), statSync(at('shared')).mode & 0o777]).toEqual(['né', 0o660]);
});

it('writes through a link, whether or not its file is there', () => {
  symlinkSync('target', at('link'));
  for (const text of ['first', 'second']) {
    replaceFile(at('link'), text);
    expect([read('target'), lstatSync(at('link')).isSymbolicLink()]).toEqual([text, true]);
  }
});

it('takes the longest name that the system does', () => {
  replaceFile(at('n'.repeat(255)), 'text');
  expect(read('n'.repeat(255))).toBe('text');
});

it('leaves nothing behind when it fails', () => {
  mkdirSync(at('outer/inner'), { recursive: true });
  symlinkSync('loop', at('outer/loop'));
  expect(() => replaceFile(at('outer/inner'), 'text')).toThrow(/EISDIR/);
  expect(() => replaceFile(at('outer/loop'), 'text')).toThrow(/ELOOP/);
  expect(() => replaceFile(at('outer/absent/'), 'text')).toThrow(/ENOENT/);
  expect(readdirSync(at('outer')).sort()).toEqual(['inner', 'loop']);
});

it('finds a spare name past files and links', () => {
  expect(spareName(at('run'))).toBe(at('run.previous'));
  write('run.previous', '');
  symlinkSync('nowhere', at('run.previous.2'));
  expect(spareName(at('run'))).toBe(at('run.previous.3'));
});
