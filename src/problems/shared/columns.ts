// The columns of a table of records, by what they hold. Each takes a pattern that must match the whole of a heading.
import type { InputColumn } from '../../plugin/api.js';

export const holding =
  (holds?: InputColumn['holds']) =>
  (role: string, headings: string): InputColumn => ({
    role,
    holds,
    headings: new RegExp(`^(${headings})$`, 'u'),
  });

export const plain = holding();
export const words = holding('words');
export const figures = holding('measures');
export const prices = holding('prices');
