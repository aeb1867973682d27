/** So many units, as the number that prints shortest: 3 tenths are 0.3. */
export function times(count: number, unit: number): number {
  const inverse = Math.round(1 / unit);
  return unit < 1 && Math.abs(inverse * unit - 1) < 1e-12 ? count / inverse : count * unit;
}

/** The nearest whole multiple of the unit. A unit of 0 stands for real costs, and changes nothing. */
export function snapped(value: number, unit: number): number {
  return unit > 0 ? times(Math.round(value / unit), unit) : value;
}
