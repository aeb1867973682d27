import type { Picture } from '../../plugin/presentation.js';
import type { Answer } from '../answer.js';
import { barsFigure } from './bars.js';
import { mapFigure } from './map.js';
import { type Content, type Markup, note, section } from './markup.js';
import { matrixFigure } from './matrix.js';

function figureOf(answer: Answer, picture: Picture): Content {
  if (picture.kind === 'bars') return barsFigure(answer, picture);
  return picture.kind === 'map' ? mapFigure(answer, picture) : matrixFigure(answer, picture);
}

/** The picture that the problem asks for, if it has one and there is something to draw. */
export function pictureSection(answer: Answer): Markup | null {
  const { picture } = answer.presentation;
  if (!picture || !answer.groups.some(({ items }) => items.length > 0)) return null;
  const figure = answer.ask('picture', () => figureOf(answer, picture));
  return figure
    ? section(picture.title, picture.caption ? note(String(picture.caption)) : null, figure)
    : null;
}
