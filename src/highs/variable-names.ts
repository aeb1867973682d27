import type { Mip } from './mip-builder.js';

/** Words of the LP format, and beginnings that its readers take for a number or an exponent. */
const RESERVED =
  /^(e\d*$|e[\de]|inf|nan|(min|max)(imi[sz]e|imum)?$|(st|subject|such|to|bounds?|free|gen|generals?|int|integers?|bin|binary|binaries|semis?|sos|end)$)/i;

/**
 * Distinct names that every reader accepts:
 * the model's own where they are fit, otherwise `_` and the index.
 */
export function variableNames({ names }: Mip): string[] {
  const taken = new Set<string>();
  return names.map((name, variable) => {
    const plain = name?.replace(/\W/g, '_') ?? '';
    if (!/^[a-z]\w{0,99}$/i.test(plain) || RESERVED.test(plain) || taken.has(plain)) return `_${variable}`;
    taken.add(plain);
    return plain;
  });
}
