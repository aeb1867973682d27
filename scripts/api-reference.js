// Writes docs/reference/api.md from the built declarations. With --check, it fails if the page is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

// An import would first scan the compiler's 9 MB for their exports.
const ts = createRequire(import.meta.url)('typescript');

const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const PAGE = pathOf('docs/reference/api.md');
const ENTRY = pathOf('dist/index.d.ts');

const INTRODUCTION = `# API reference

<!-- Written by \`npm run docs\` from the declarations in src. Change those, and not this page. -->

Everything here is imported from \`branch-and-price\`, except the few names that are marked as not exported. Members are
read-only. The [guides](../README.md#guides) show these names at work, and the [glossary](../glossary.md) explains the terms.`;

/** A declaration goes into the first section that matches its file in dist, and the last takes the rest. */
const SECTIONS = [
  ['Solving', /^(solve.*|check|verify|verify\/checker|read-problem|worker|options|plugin\/evaluator)$/],
  ['Results, events and errors', /^model\/(result|progress|options|errors)$/],
  ['Built-in problems', /^problems\//],
  ['Defining a problem', /^(plugin\/(defin.*|fractional|presentation)|model\/(rules|group)|verify\/rules)$/],
  ['Oracles', /^(pricing|plugin\/check)\//],
  ['Heuristics, finishes and searches', /^(plugin\/(heuristic|finish)|tree\/.*)$/],
  ['Reading files', /^model\/input$/],
  ['Models, limits and random numbers', /./],
];

const program = ts.createProgram([ENTRY], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
const checker = program.getTypeChecker();
const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const exported = checker
  .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ENTRY)))
  .map(resolved);

/** The package's other types that a symbol's declaration names. */
function typesIn(symbol) {
  const found = new Set();
  function visit(node) {
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const parent = named && resolved(named).declarations?.[0].parent;
    const isTopLevel = parent && (ts.isSourceFile(parent) || ts.isVariableDeclarationList(parent));
    if (isTopLevel && resolved(named) !== symbol) found.add(resolved(named));
    ts.forEachChild(node, visit);
  }
  symbol.declarations.forEach(visit);
  return [...found];
}

// A set's loop also visits what is added during it.
const symbols = new Set(exported);
for (const symbol of symbols) for (const type of typesIn(symbol)) symbols.add(type);

const isType = ({ flags }) => Boolean(flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias));
const headingOf = (symbol) => (isType(symbol) ? `type ${symbol.name}` : symbol.name);
const linkTo = (symbol) => `[\`${symbol.name}\`](#${headingOf(symbol).toLowerCase().replace(' ', '-')})`;

function codeOf(declaration) {
  const keyword = ts.isVariableDeclaration(declaration) ? 'const ' : '';
  return (keyword + declaration.getText())
    .replace(/^(export )?(declare )?/, '')
    .replace(/\breadonly (?=\w+\??:)/g, '')
    .replace(/ +$/gm, '')
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

function entryOf(symbol) {
  const comment = ts
    .displayPartsToString(symbol.getDocumentationComment(checker))
    .replace(/\{@link (\w+) ?\}/g, '`$1`')
    .replace(/docs\/([\w/-]+\.md)/g, '[$1](../$1)');
  const types = typesIn(symbol);
  return [
    `### ${headingOf(symbol)}`,
    [comment, exported.includes(symbol) ? '' : '*Not exported.*'].join(' ').trim(),
    ['```ts', ...symbol.declarations.map(codeOf), '```'].join('\n'),
    types.length > 0 && `See ${types.map(linkTo).join(', ')}.`,
  ].filter(Boolean);
}

function sectionOf(symbol) {
  const [, file] = /.*\/dist\/(.*)\.d\.ts$/.exec(symbol.declarations[0].getSourceFile().fileName);
  return SECTIONS.find(([, files]) => files.test(file))[0];
}

const sorted = [...symbols].sort((a, b) => isType(a) - isType(b) || a.name.localeCompare(b.name, 'en'));
const sections = SECTIONS.map(([title]) => [title, sorted.filter((symbol) => sectionOf(symbol) === title)]);
const contents = sections.map(([title, members]) => {
  const links = members.filter((symbol) => exported.includes(symbol)).map(linkTo);
  return `| ${title} | ${links.join(', ')} |`;
});
const text = `${[
  INTRODUCTION,
  ['| part | names |', '| --- | --- |', ...contents].join('\n'),
  ...sections.flatMap(([title, members]) => [`## ${title}`, ...members.flatMap(entryOf)]),
].join('\n\n')}\n`;

if (!process.argv.includes('--check')) writeFileSync(PAGE, text);
else if (readFileSync(PAGE, 'utf8') !== text) {
  console.error('docs/reference/api.md is out of date. Run `npm run docs`.');
  process.exitCode = 1;
}
