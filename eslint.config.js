import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** Folders of src, lowest first. A folder may import only from the rows above its own. */
const layers = [
  ['platform'],
  ['model', 'verify'],
  ['highs', 'io'],
  ['pricing', 'tree'],
  ['master'],
  ['branching'],
  ['plugin'],
  ['primal', 'enumeration', 'cuts'],
  ['node'],
  ['formulations'],
  ['run'],
  ['problems'],
  ['report'],
  ['api'],
  ['cli'],
];

/** The parts of src that may use Node. No browser loads them: see `browser` in package.json. */
const nodeOnly = [
  'cli/**',
  'platform/{index,read-bytes}.ts',
  'highs/mip-{thread,worker}.ts',
  'io/{stream-text,write-file}.ts',
  'api/certificate.ts',
  'pricing/oracles/program/child.ts',
  'run/{certificate-file,checkpoints,code,remote-plan}.ts',
  'tree/{checkpoint,redis}/**',
  'tree/codec.ts',
  'tree/threads/{thread,thread-pool}.ts',
];

const source = fileURLToPath(new URL('src', import.meta.url));

/** The folder of src that holds a path, or the file's name if it lies in src itself. */
const partOf = (path) => relative(source, path).split(sep)[0];
const rowOf = (part) => layers.findIndex((row) => row.includes(part));

const INDEPENDENT = 'The checker shares no code with the solver, and imports no package.';

/** Why one part may not import from another, or null if it may. */
function objection(from, path, isGeneric) {
  const to = partOf(path);
  if (from === to || from === 'index.ts') return null;
  if (from === 'verify') return INDEPENDENT;
  if (from === 'problems' && !isGeneric) {
    return path === resolve(source, 'plugin/api.js')
      ? null
      : 'Built-in problems use only the public API: import from plugin/api.js.';
  }
  return rowOf(to) >= 0 && rowOf(to) < rowOf(from)
    ? null
    : 'Imports point one way: see docs/architecture.md.';
}

/** Unlike no-restricted-imports, it resolves each path, and sees `import()` too. */
const layering = {
  create(context) {
    function check(node) {
      const isPackage = node.value === 'branch-and-price';
      const from = partOf(context.filename);
      if (!isPackage && !node.value.startsWith('.') && from !== 'verify') return;
      const to = node.value.startsWith('.')
        ? resolve(dirname(context.filename), node.value)
        : resolve(source, 'index.js');
      // The problem `model` is no plug-in: it joins the readers of models to their formulation.
      const message = objection(from, to, dirname(context.filename) === resolve(source, 'problems/model'));
      if (message) context.report({ node, message });
    }
    return { 'Literal.source': check };
  },
};

const NODE_GLOBALS = ['Buffer', 'process', 'require', 'setImmediate', 'SharedArrayBuffer'];

/** Keeps out what a browser lacks. */
const portable = {
  create(context) {
    const message = 'This code also runs in browsers: use src/platform, or see docs/architecture.md.';
    return {
      'Literal.source'(node) {
        if (isBuiltin(node.value)) context.report({ node, message });
      },
      Program(program) {
        const { through, variables } = context.sourceCode.getScope(program);
        for (const { identifier, isValueReference } of [
          ...through,
          ...variables.flatMap((v) => v.references),
        ]) {
          if (isValueReference && NODE_GLOBALS.includes(identifier.name))
            context.report({ node: identifier, message });
        }
      },
    };
  },
};

export default tseslint.config(
  { ignores: ['**/dist'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { 'no-undef': 'off' } },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  // A problem counts its work, so that a solve without a time limit repeats exactly.
  {
    files: ['src/problems/**'],
    rules: { 'no-restricted-globals': ['error', 'Date', 'performance', 'process'] },
  },
  {
    files: ['**/*.cts'],
    rules: { '@typescript-eslint/no-require-imports': ['error', { allowAsImport: true }] },
  },
  {
    files: ['src/verify/**'],
    rules: {
      'no-restricted-globals': ['error', 'WebAssembly', 'process', 'Buffer', 'require', 'globalThis'],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['src/**'],
    plugins: { local: { rules: { layering, portable } } },
    rules: { 'local/layering': 'error' },
  },
  { files: ['src/**'], ignores: nodeOnly.map((part) => `src/${part}`), rules: { 'local/portable': 'error' } },
);
