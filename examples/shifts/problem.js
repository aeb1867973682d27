// Shifts for bus drivers: cover each trip of a timetable exactly once, at the least pay. A driver whose next trip
// starts at another stop takes a taxi there, and the day's taxi rides are limited.
//
//   items       the trips
//   groups      the shifts, of one type for each contract: paths from signing on, over trips, to signing off
//   resources   the minutes on duty, and the minutes at the wheel
//   constraint  the variable "taxi rides", summed over the shifts, is at most `taxiRides`
//
//   bnp solve timetable.json --problem ./problem.js
import { defineProblem, pathModel } from 'branch-and-price';

/** Vertex `t` is the end of trip `t`. The last vertex is the office, where a shift starts and ends. */
function graph({ trips, contracts, changeMinutes, taxiMinutes }, type) {
  const { basePay, payPerMinute, dutyMinutes, wheelMinutes } = contracts[type];
  const windows = [
    [0, dutyMinutes],
    [0, wheelMinutes],
  ];
  const office = trips.length;
  const arcs = [];
  trips.forEach((trip, to) => {
    const wheel = trip.end - trip.start;
    arcs.push({ from: office, to, cost: basePay + payPerMinute * wheel, uses: [wheel, wheel] });
    arcs.push({ from: to, to: office, cost: 0 });
    trips.forEach((last, from) => {
      const byTaxi = last.to !== trip.from;
      if (last.end + (byTaxi ? taxiMinutes : changeMinutes) > trip.start) return;
      const duty = trip.end - last.end;
      const measures = { 'taxi rides': byTaxi ? 1 : 0 };
      arcs.push({ from, to, cost: payPerMinute * duty, uses: [duty, wheel], measures });
    });
  });
  const vertices = [...trips.map((_, item) => ({ item, windows })), { windows }];
  return { resources: ['duty', 'wheel'], vertices, arcs, source: office, sink: office };
}

const clock = (minutes) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;

function present({ trips, contracts, taxiRides }) {
  return {
    item: 'trip',
    group: 'shift',
    objective: 'pay',
    scope: `at most ${taxiRides} taxi rides`,
    groupFacts: ({ items }) => ({ from: clock(trips[items[0]].start), to: clock(trips[items.at(-1)].end) }),
    picture: {
      kind: 'bars',
      title: 'Time at the wheel',
      caption: "A full bar is the most that the driver's contract allows.",
      capacity: ({ type = 0 }) => contracts[type].wheelMinutes,
      size: (trip) => trips[trip].end - trips[trip].start,
    },
  };
}

export default defineProblem({
  name: 'shifts',
  module: import.meta.url,
  sense: 'min',
  usage: 'exactly-once',
  items: ({ trips }) => trips.map(({ name }) => name),
  ...pathModel({
    graph,
    groupTypes: ({ contracts }) => contracts.map(({ name, drivers }) => ({ name, maxCount: drivers })),
  }),
  integerCosts: true,
  present,
  constraints: ({ taxiRides }) => [
    { name: 'taxis', terms: [[1, 'taxi rides']], relation: '<=', rightHandSide: taxiRides },
  ],
});
