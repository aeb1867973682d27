// What a piece or a bar is made of. Up to three columns say it, such as Steel, 40x40 and S235.
import type { InputColumn, InputLine } from '../../../plugin/api.js';
import { holding, words } from '../../shared/columns.js';

/** A word or an empty text for each of those columns. */
export type Material = readonly string[];

const KEY = '( (type|name|code|id|description))?';

export const MATERIAL_COLUMNS: readonly InputColumn[] = [
  holding('kinds')('material', `(material|species|werkstoff|matériau)${KEY}`),
  words('profile', `(profile?|cross section)${KEY}`),
  words('grade', `grade${KEY}`),
];

export const UNIT_COLUMN = holding('units')('unit', '((length|weight|size) )?(unit|units|uom|einheit|unité)');

/** `first` is the place of the first of those columns. */
export const materialAt = ({ fields }: InputLine, first: number): Material =>
  fields.slice(first, first + MATERIAL_COLUMNS.length);

export const nameOf = (material: Material): string => material.filter(Boolean).join(' ');

/** Capitals, spaces, the width of letters and a last full stop tell no materials apart, and nor does the sign in 40×40. */
export const folded = (word: string): string =>
  word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]|\.$/gu, '')
    .replace(/(?<=\d)[×*]/g, 'x');

export const keyOf = (material: Material): string => material.map(folded).join('\n');
