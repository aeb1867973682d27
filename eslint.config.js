import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** Folders of src, lowest first. A folder may import only from the rows above its own. */
const layers = [
  ['model'],
  ['highs', 'io'],
  ['pricing'],
  ['master', 'branching', 'tree'],
  ['plugin'],
  ['methods'],
  ['problems'],
  ['report'],
  ['cli'],
];

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});
const folders = (names) => `^(\\.\\./)+(${names.join('|')})/`;

const layering = layers.slice(0, -1).flatMap((row, level) =>
  row.map((folder) => {
    const closed = layers
      .slice(level)
      .flat()
      .filter((other) => other !== folder);
    return forbid([`src/${folder}/**`], folders(closed), 'Imports point one way: see docs/architecture.md.');
  }),
);

export default tseslint.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { 'no-undef': 'off' } },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layering,
  forbid(
    ['src/problems/**'],
    folders(layers.flat().filter((folder) => folder !== 'problems')),
    'Built-in problems use only the public API: import from api.js.',
  ),
);
