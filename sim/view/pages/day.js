/* A day: its orders, its vehicles, and its negotiations or faults. They stand as they do at the
 * end of an instant. A time that has not come by the page's end is Infinity. */
/* global lastAtMost */
/* exported Day */
"use strict";

/**
 * @typedef {{seq: number, city: number, salesman: number, pickup?: number, ready?: number,
 *   placed: number, taken: number, reached: number, missed: number,
 *   late: number}} Order It is `late` from the moment at which its promise is broken.
 * @typedef {Span & {city: number, carried: number, share: number}} Leg
 * @typedef {{seq: number, time: number, lane: number, kind: string, city: number}} Mark
 * @typedef {{origin: number, legs: Leg[], orders: Order[], wasted: Mark[],
 *   spells: Record<string, Span[]>}} Vehicle
 * @typedef {{number: number, seq: number, lastSeq: number, start: number,
 *   end: number}} Negotiation
 */

/**
 * The spells that begin with one kind of mark, and end with any of some others.
 * @param {Mark[]} marks
 * @param {string} begins
 * @param {string[]} ends
 */
function spellsOf(marks, begins, ends) {
  const turns = marks.filter(({kind}) => kind === begins || ends.includes(kind));
  return turns.flatMap(({kind, time}, i) => kind !== begins ? [] :
    [{label: "", start: time, end: turns[i + 1] ? turns[i + 1].time : Infinity}]);
}

class Day {
  /** @param {Run} run */
  constructor(run) {
    const {data} = run;
    this.run = run;
    /** @type {Mark[]} */
    this.marks = data.marks.map(([seq, time, agent, kind, city]) =>
      ({seq: run.position(seq), time, lane: agent - data.firstAgent, kind, city}));
    this.losses = this.marked("lost").map(({time, lane}) => ({start: time, end: time, lane}));
    this.wasted = this.marked("wasted");
    const misses = new Map(this.marked("missed").map(({city, time}) => [city, time]));
    /** @type {Order[]} */
    this.orders = data.orders.map(order => {
      const {promised = Infinity} = data.cities[order.city];
      return {...order, seq: run.position(order.seq),
        late: order.reached > promised ? promised : Infinity,
        missed: misses.has(order.city) ? Number(misses.get(order.city)) : Infinity};
    });
    this.vehicles = data.agents.map((_, lane) => this.vehicleOf(lane));
    const closings = this.marked("close");
    /** @type {Negotiation[]} */
    this.negotiations = this.marked("open").map(({seq, time: start}, number) => {
      const {seq: lastSeq, time: end} = closings[number] || {seq: run.lastSeq, time: run.end};
      return {number, seq, lastSeq, start, end};
    }).filter(({lastSeq}) => lastSeq >= 0);
  }

  /** @param {string[]} kinds */
  marked(...kinds) {
    return this.marks.filter(({kind}) => kinds.includes(kind));
  }

  /**
   * @param {number} lane
   * @returns {Vehicle}
   */
  vehicleOf(lane) {
    const {cities, firstAgent, legs, outages} = this.run.data;
    const agent = lane + firstAgent;
    const marks = this.marks.filter(mark => mark.lane === lane);
    const own = outages.filter(one => one.agent === agent && one.start < Infinity);
    return {
      origin: Math.max(0, cities.findIndex(city => city.startOf === agent)),
      legs: legs.filter(leg => leg[0] === agent).map(([, city, carried, start, end, share]) =>
        ({city, carried, start, end, share,
          label: `to ${(cities[city] || {name: "a turn"}).name}`})),
      orders: this.orders.filter(order => order.salesman === agent && order.taken < Infinity),
      wasted: marks.filter(({kind}) => kind === "wasted"),
      spells: {
        "on shift": spellsOf(marks, "start", ["stop", "breakdown"]),
        "in the market": spellsOf(marks, "market", ["centre", "stop", "breakdown"]),
        "offline": own.filter(({label}) => label === "offline"),
        "broken down": own.filter(({label}) => label === "broken down"),
      },
    };
  }

  /**
   * @param {number} lane
   * @param {string} spell
   * @param {number} time
   */
  isIn(lane, spell, time) {
    const spells = this.vehicles[lane].spells[spell];
    const latest = spells[lastAtMost(spells, time, one => one.start)];
    return latest !== undefined && time < latest.end;
  }

  /** How many orders wait, from each of some times on. */
  backlog() {
    const steps = this.orders.flatMap(({placed, missed, reached}) => placed === Infinity ? [] :
      [[placed, 1], [Math.min(missed, reached), -1]]).filter(([time]) => time < Infinity);
    let value = 0;
    return [[0, 0], ...steps.sort((a, b) => a[0] - b[0])]
      .map(([time, change]) => ({time: Math.max(time, this.run.start), value: value += change}));
  }

  /**
   * @param {Order} order
   * @param {number} time
   */
  stageOf({missed, reached, taken, placed}, time) {
    return missed <= time ? "missed" : reached <= time ? "served" : taken <= time ? "taken" :
      placed <= time ? "waiting" : "unknown";
  }

  /**
   * The one under way, if any.
   * @param {number} seq
   */
  negotiationAt(seq) {
    const latest = this.negotiations[lastAtMost(this.negotiations, seq, one => one.seq)];
    return latest && seq <= latest.lastSeq ? latest : undefined;
  }

  /**
   * The legs that a salesman has set out on.
   * @param {number} lane
   * @param {number} time
   */
  legsOf(lane, time) {
    const {legs} = this.vehicles[lane];
    return legs.slice(0, lastAtMost(legs, time, leg => leg.start) + 1);
  }

  /** @param {number} time */
  tally(time) {
    const counts = {unknown: 0, waiting: 0, taken: 0, served: 0, missed: 0};
    let waited = 0;
    for (const order of this.orders) {
      const stage = this.stageOf(order, time);
      counts[stage]++;
      waited += stage === "served" ? order.reached - order.placed : 0;
    }
    const wasted = this.wasted.filter(one => one.time <= time).length;
    const late = this.orders.filter(one => one.late < time || one.missed <= time).length;
    return {...counts, wasted, late, meanWait: waited / counts.served};
  }
}
