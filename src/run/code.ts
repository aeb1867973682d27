// What a problem answers can only be sampled, but the text of its code can be compared in full.
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGE = fileURLToPath(new URL('../', import.meta.url));
/** A match in a comment or a string does no harm. */
const IMPORT = /\b(?:from|import|require)\s*\(?\s*(['"`])(\.\.?\/.*?)\1/g;
const PYTHON_IMPORT = /^[ \t]*(?:from|import)[ \t]+([\w.]+(?:[ \t]*,[ \t]*[\w.]+)*)/gm;

/**
 * The text of a file and of all that it imports by a relative path, or in Python from its own folder. It leaves out files that are
 * missing or compiled, and those of this package, which belong to its release.
 */
export function codeIn(path: string): string {
  const paths = new Set([path]);
  const texts: string[] = [];
  for (const each of paths) {
    const text = each.startsWith(PACKAGE) ? '' : textOf(each);
    if (text) texts.push(text);
    for (const imported of importsOf(each, text)) paths.add(resolve(dirname(each), imported));
  }
  return texts.join('\0');
}

/** The same for the URL of a module. One that is no file stands for itself. */
export function codeOfModule(url: string): string {
  return url.startsWith('file:') ? codeIn(fileURLToPath(url)) : url;
}

function importsOf(path: string, text: string): string[] {
  if (path.endsWith('.py')) {
    const names = [...text.matchAll(PYTHON_IMPORT)].flatMap(([, list]) => list.split(','));
    const stems = names.map((name) => `./${name.trim().replaceAll('.', '/')}`);
    return stems.flatMap((stem) => [`${stem}.py`, `${stem}/__init__.py`]);
  }
  // TypeScript names a file as it will be once it is compiled, and `require` needs no ending.
  return [...text.matchAll(IMPORT)].flatMap(([, , name]) =>
    /\.[cm]?ts$/.test(path) ? [name, name.replace(/js$/, 'ts'), `${name}.ts`] : [name, `${name}.js`],
  );
}

function textOf(path: string): string {
  try {
    const text = statSync(path).isFile() ? readFileSync(path, 'utf8') : '';
    return text.includes('\0') ? '' : text.replaceAll('\r\n', '\n');
  } catch {
    return '';
  }
}
