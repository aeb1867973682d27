import { isUtf8, latin1 } from '../platform/index.js';
import { quote } from './messages.js';

type Fail = (cause: string, line?: number) => never;

/** How files that are not text begin, in Latin-1, and what to do about them. */
const signatures = [
  [
    '\xd0\xcf\x11\xe0',
    'this is an old or encrypted Excel workbook; save it as .xlsx without a password, or as CSV',
  ],
  ['%PDF-', 'this is a PDF document, not text'],
  ['\xff\xfe\0\0', 'UTF-32 is not supported; save the file as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 is not supported; save the file as UTF-8'],
];

/** The text of a file, and the encoding that it was taken to have. */
export function decode(
  bytes: Uint8Array,
  chosen: string | undefined,
  fail: Fail,
): { text: string; encoding: string } {
  const start = latin1(bytes.subarray(0, 8));
  for (const [signature, cause] of signatures) if (start.startsWith(signature)) fail(cause);
  const encoding = markedEncoding(start) ?? chosen ?? guessEncoding(bytes, fail);
  const text = decodeAs(bytes, encoding, fail);
  if (text.includes('\0')) fail('this is not a text file: it holds zero bytes');
  return { text, encoding };
}

function markedEncoding(start: string): string | null {
  if (start.startsWith('\xef\xbb\xbf')) return 'UTF-8';
  if (start.startsWith('\xff\xfe')) return 'UTF-16LE';
  return start.startsWith('\xfe\xff') ? 'UTF-16BE' : null;
}

function guessEncoding(bytes: Uint8Array, fail: Fail): string {
  // In UTF-16, the high byte of every digit, separator and line end is zero.
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 4096);
  for (let at = 0; at < sample.length; at++) if (sample[at] === 0) zeros[at % 2]++;
  if (zeros[1] > sample.length / 16 + 4 * zeros[0]) return 'UTF-16LE';
  if (zeros[0] > sample.length / 16 + 4 * zeros[1]) return 'UTF-16BE';
  if (isUtf8(bytes)) return 'UTF-8';
  if (!bytes.includes(0)) refuseMixture(bytes, fail);
  return 'Windows-1252';
}

/** Read as Windows-1252, the UTF-8 part of a mixed or damaged file would turn one label into two. */
function refuseMixture(bytes: Uint8Array, fail: Fail): void {
  const raw = latin1(bytes);
  if (
    !/\xc3[\x80-\xbf]|[\xc4\xc5\xce\xd0\xd1][\x80-\xbf][\xc3-\xd1][\x80-\xbf]|\xe2\x80[\x80-\xbf]/.test(raw)
  )
    return;
  const line =
    raw.split('\n').findIndex((text) => !isUtf8(Uint8Array.from(text, (byte) => byte.charCodeAt(0)))) + 1;
  fail('this line is not UTF-8, though other text in the file is; mend it, or give --encoding', line);
}

function decodeAs(bytes: Uint8Array, encoding: string, fail: Fail): string {
  if (encoding === 'UTF-8' && isUtf8(bytes)) return new TextDecoder().decode(bytes);
  try {
    // Unless it streams, the decoder of some Node releases takes Windows-1252 for Latin-1 and loses € and ’.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError)
      fail(`--encoding ${quote(encoding)} is unknown; try utf-8 or windows-1250`);
    return fail(`this is not valid ${encoding} text; it is damaged, or needs another --encoding`);
  }
}
