import type { RoutingInstance } from '../instance.js';

/** One vehicle's route, with what it takes to test an insertion in constant time. */
export class Route {
  /** The depot, the customers at 1 to `length`, and the depot again. */
  readonly stops: Int32Array;
  /** For each stop, the earliest start of service, and the latest that keeps the rest of the route in time. */
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  /** The distance from each stop to the next. */
  readonly legs: Float64Array;
  length = 0;
  load = 0;
  distance = 0;

  /** Whether `saved` holds the stops from before the present step. */
  isSaved = false;
  private readonly saved: Int32Array;
  private savedLength = 0;

  constructor(private readonly instance: RoutingInstance) {
    this.stops = new Int32Array(instance.size + 1);
    this.saved = new Int32Array(instance.size + 1);
    this.legs = new Float64Array(instance.size + 1);
    this.earliest = new Float64Array(instance.size + 1);
    this.latest = new Float64Array(instance.size + 1);
    this.update();
  }

  /** Puts a customer after the stop at `place`. */
  insert(customer: number, place: number): void {
    const { stops } = this;
    for (let at = ++this.length; at > place; at--) stops[at + 1] = stops[at];
    stops[place + 1] = customer;
    this.update();
  }

  /** Whether it may go on from its stop at `place` with what follows the other's stop at `otherPlace`. */
  takesTail(place: number, other: Route, otherPlace: number): boolean {
    if (place > this.length || otherPlace > other.length) return false;
    const { size, demands, capacity, times } = this.instance;
    let load = 0;
    for (let at = 1; at <= place; at++) load += demands[this.stops[at]];
    for (let at = otherPlace + 1; at <= other.length; at++) load += demands[other.stops[at]];
    const duration = times?.durations[this.stops[place] * size + other.stops[otherPlace + 1]] ?? 0;
    return load <= capacity && this.earliest[place] + duration <= other.latest[otherPlace + 1];
  }

  save(): void {
    for (let at = 1; at <= this.length + 1; at++) this.saved[at] = this.stops[at];
    this.savedLength = this.length;
    this.isSaved = true;
  }

  restore(): void {
    this.length = this.savedLength;
    for (let at = 1; at <= this.length + 1; at++) this.stops[at] = this.saved[at];
    this.update();
  }

  /** Recomputes all that follows from the stops, and says whether they are served in time. */
  update(): boolean {
    const { stops, legs, length, earliest, latest } = this;
    const { size, distances, demands, times } = this.instance;
    let load = 0;
    let distance = 0;
    for (let at = 0; at <= length; at++) {
      load += demands[stops[at]];
      legs[at] = distances[stops[at] * size + stops[at + 1]];
      distance += legs[at];
    }
    this.load = load;
    this.distance = distance;
    if (!times) return true;
    const { durations, ready, due } = times;
    earliest[0] = ready[0];
    latest[length + 1] = due[0];
    let inTime = true;
    for (let at = 1, back = length; back >= 0; at++, back--) {
      const arrival = earliest[at - 1] + durations[stops[at - 1] * size + stops[at]];
      earliest[at] = arrival > ready[stops[at]] ? arrival : ready[stops[at]];
      if (arrival > due[stops[at]]) inTime = false;
      const start = latest[back + 1] - durations[stops[back] * size + stops[back + 1]];
      latest[back] = start < due[stops[back]] ? start : due[stops[back]];
    }
    return inTime;
  }
}
