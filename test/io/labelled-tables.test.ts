import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { builtInProblems } from '../../src/problems/index.js';
import { adviceIn, rows } from './support.js';
import { sourceFromText } from '../support/source.js';

async function readerOf(name, usual = {}) {
  const factory = await builtInProblems[name]();
  return (text, more = {}) => {
    const options = { ...usual, ...more };
    const source = sourceFromText('input', rows(text), options);
    const instance = factory.definition.read(source, options);
    const optimum = async () => (await solve(factory(instance), { threads: 1 })).objective;
    return { instance, optimum, instances: source.instances };
  };
}

/** The instances that the pieces of advice in a refusal lead to. */
function advised(read, text) {
  try {
    read(text);
  } catch (error) {
    return adviceIn(error.message).map((flags) => read(text, flags).instance);
  }
  throw new Error('It was not refused.');
}

describe('bin packing', async () => {
  const read = await readerOf('bin-packing', { capacity: 10 });
  const own = { capacity: undefined };

  test.each([
    'item,weight,quantity/Sofa,7.25,2/Desk,2.5,1',
    'Artikel;Gewicht (kg);Anzahl/Sofa;7,25;2/Desk;2,5;1',
    'qty,price,Length [m],Part name/2,99,7.25,Sofa/1,45,2.50,Desk',
    'Sofa,7.25/Desk,2.5/Sofa,7.25/Total,17',
    '[{"name":"Sofa","weight":7.25,"count":2},{"name":"Desk","weight":2.5,"count":1}]',
  ])('is read from %j', (text) => {
    const instance = {
      capacity: 1000,
      scale: 100,
      weights: [725, 250],
      demands: [2, 1],
      labels: ['Sofa', 'Desk'],
    };
    expect(read(text).instance).toEqual(instance);
  });

  test.each([
    ['item,weight/Sofa,70/Desk,40/Lamp,5', { capacity: 100 }, 2],
    ['item,weight/a,0.1/b,0.2', { capacity: 0.3 }, 1],
    ['item,weight/a,0.1/b,0.2000000001', { capacity: 0.3 }, 2],
    ['length,quantity/4.5,3/5.5,2/4.5,1/9,0', {}, 3],
    ['weight/2/10/3/4', {}, 2],
    ['task,minutes/a,6/b,5', {}, 2],
    ['3/10/2.5/7.5/3.3', own, 2],
    ['t3/100.0 3 1/36.6/26.8/36.6', own, 1],
  ])('%j with %j needs %i bins', async (text, flags, bins) =>
    expect(await read(text, flags).optimum()).toBe(bins),
  );

  test("picks from OR-Library's instances", () => {
    const text = '2/ a/ 10 2 1/6/4/ b/ 12 1 1/7';
    expect(read(text, own)).toMatchObject({
      instances: ['a', 'b'],
      instance: { capacity: 10, weights: [6, 4] },
    });
    for (const instance of ['b', '2']) expect(read(text, { ...own, instance }).instance.weights).toEqual([7]);
    expect(() => read(text, { instance: 'c' })).toThrow('no instance "c" among a, b');
    expect(() => read(text.slice(0, -2), own)).toThrow('ends before weight 1 of the 1 that line 7 announces');
  });

  test.each([
    ['item,weight,needed/a,7,2/b,1,3', [{ weights: [7, 1], demands: [2, 3] }, { weights: [7, 1] }]],
    ['item,weight,volume/a,7,2/b,1,3', [{ weights: [7, 1] }, { weights: [2, 3] }]],
    ['Gewicht/2/10/3/4', [{ weights: [3, 4] }, { weights: [2, 10, 3, 4] }]],
    ['7/5/3/4', [{ weights: [7, 5, 3, 4] }]],
  ])('%j is refused with advice that works', (text, instances) =>
    expect(advised(read, text)).toMatchObject(instances),
  );

  test.each([
    ['item,weight/a,7', own, /add --capacity/],
    ['item,weight/a,NA', {}, /line 2: the weight must be a number, not "NA"/],
    ['item,weight/a,0.30000000000000004', {}, /line 2: .*too many digits/],
    ['item,weight/a,0.000000000001', {}, /more than 11 digits/],
    ['item,weight,qty/a,7,1.5', {}, /line 2: the quantity must be a whole number/],
    ['item,qty,total weight/a,2,14', {}, /no column is headed "weight"/],
  ])('%j is refused', (text, flags, message) => expect(() => read(text, flags)).toThrow(message));

  test('tells the items of one name apart', () =>
    expect(read('item,weight/box,7/box,3/box 3,1/box,7').instance).toMatchObject({
      labels: ['box 7', 'box 3 (2)', 'box 3'],
      demands: [2, 1, 1],
    }));
});

describe('colouring', async () => {
  const read = await readerOf('coloring');

  test.each([
    ['a,b/Math,Physics/Physics,Chem/Math,Chem', { header: true }],
    ['exam1;exam2/Math;Physics/Physics;Chem/Chem;Math/Chem;Chem', {}],
    [',Math,Physics,Chem/Math,,x,x/Physics,,,x/Chem,,,', {}],
    [',Math,Physics,Chem/Math,9,3,1/Physics,3,8,2/Chem,1,2,5', { minValue: 1 }],
    ['Math: Physics Chem/Physics: Chem/Chem:', {}],
  ])('has a triangle in %j', async (text, flags) => {
    const { instance, optimum } = read(text, flags);
    expect([instance.labels, await optimum()]).toEqual([['Math', 'Physics', 'Chem'], 3]);
  });

  test('asks whether a row that says no is a conflict', () => {
    const degrees = advised(read, 'a,b,clash/Math,Art,1/Art,Chem,0/Math,Chem,1').map(({ neighbors }) =>
      neighbors.map(({ length }) => length),
    );
    expect(degrees).toEqual([
      [2, 1, 1],
      [2, 2, 2],
    ]);
  });

  test('doubts a list of enrolments', () =>
    expect(() => read('student,exam/Ann,Math/Ann,Chem/Bob,Math')).toThrow('no label is in both'));
});

describe('routing', async () => {
  const read = await readerOf('routing', { capacity: 10 });

  test.each([
    ['name,x,y,demand/Ann,3,4,4.5/Depot,0,0,/Bob,6,8,5.5', {}, 20],
    ['name,x,y,demand/Home,0,0,0/Ann,3,4,4.5/Bob,6,8,5.6', {}, 30],
    ['id,demand,y,x,ready,due,service/0,0,0,0,0,99,0/1,1,4,3,0,5,9/2,1,8,6,0,10,0', {}, 30],
    ['name,x,y/Ann,3,4/Home,0,0', { capacity: undefined, depot: 'Home' }, 10],
    ['name,lat,lon,demand/Depot,0,0,0/Pole,90,45,1', { rounding: 'nearest' }, 20016],
  ])('%j has the optimum', async (text, flags, distance) =>
    expect(await read(text, flags).optimum()).toBeCloseTo(distance),
  );

  test.each([
    ['name,x,y,demand/Depot,0,0,0/Ann,3,4,1', { capacity: undefined }, /add --capacity/],
    ['name,x,y/Depot,0,0/Ann,3,4', {}, /--capacity needs demands/],
    ['name,x,y,demand/Ann,3,4,1/Bob,0,0,0/Cy,1,1,1', {}, /--depot "Bob"/],
    ['name,x,y,demand/Depot 1,0,0,0/Depot 2,1,1,0/Cy,1,1,1', {}, /both seem to be depots/],
    ['name,x,y,demand/Depot,0,0,0/Ann,3,4,', {}, /line 3: the demand is missing/],
    [
      'name,x,y,demand,tw_a,tw_b/Depot,0,0,0,0,9/Ann,3,4,1,0,9',
      {},
      /column "tw_a" .* --columns ready=tw_a or/,
    ],
  ])('%j is refused', (text, flags, message) => expect(() => read(text, flags)).toThrow(message));
});
