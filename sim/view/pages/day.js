/* A day: its orders, its negotiations, and where each vehicle is. */
/* global lastAtMost */
/* exported Day */
"use strict";

/**
 * @typedef {{seq: number, time: number}} Moment
 * @typedef {{city: number, salesman: number, placed: Moment, taken?: Moment,
 *   reached?: Moment}} Order
 * @typedef {{from: number, city: number, seq: number, start: number, end: number, length: number,
 *   carried: number, label: string}} Leg
 * @typedef {{origin: number, legs: Leg[], orders: Order[]}} Vehicle
 * @typedef {{number: number, seq: number, lastSeq: number, start: number,
 *   end: number}} Negotiation
 */

/**
 * @param {Moment | undefined} moment
 * @param {number} seq
 */
function hasCome(moment, seq) {
  return moment !== undefined && moment.seq <= seq;
}

class Day {
  /** @param {Run} run */
  constructor(run) {
    const {data} = run;
    this.run = run;
    /** @type {Vehicle[]} By lane. */
    this.vehicles = data.agents.map((_, lane) => ({
      origin: Math.max(0, data.cities.findIndex(city => city.startOf === lane + data.firstAgent)),
      legs: [],
      orders: [],
    }));
    for (const [seq, start, salesman, from, city, length, duration, carried] of data.legs) {
      this.vehicles[salesman - data.firstAgent].legs.push({seq: run.position(seq), start, from,
        end: start + duration, city, length, carried, label: `to ${data.cities[city].name}`});
    }
    const here = (/** @type {Moment} */ {seq, time}) => ({seq: run.position(seq), time});
    /** @type {Order[]} */
    this.orders = data.orders.map(order => ({...order, placed: here(order.placed),
      taken: order.taken && here(order.taken), reached: order.reached && here(order.reached)}));
    for (const order of this.orders.filter(one => one.taken)) {
      this.vehicles[order.salesman - data.firstAgent].orders.push(order);
    }
    /** @type {Negotiation[]} */
    this.negotiations = data.negotiations.map(({number, seq, start}) => {
      let lastSeq = Math.max(0, run.position(seq));
      while (lastSeq < run.lastSeq && run.events[lastSeq].kind !== "close") {
        lastSeq++;
      }
      return {number, seq: run.position(seq), lastSeq, start, end: run.events[lastSeq].time};
    });
  }

  /** How many orders wait, from each of some times on. */
  backlog() {
    const steps = this.orders.flatMap(({placed, reached}) =>
      [{...placed, change: 1}, ...reached ? [{...reached, change: -1}] : []]);
    let value = 0;
    return [{time: this.run.start, value}, ...steps.sort((a, b) => a.seq - b.seq)
      .map(({time, change}) => ({time: Math.max(time, this.run.start), value: value += change}))];
  }

  /**
   * @param {Order} order
   * @param {number} seq
   */
  stageOf(order, seq) {
    if (hasCome(order.reached, seq)) {
      return "served";
    }
    if (hasCome(order.taken, seq)) {
      return "taken";
    }
    return hasCome(order.placed, seq) ? "waiting" : "unknown";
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
   * @param {number} seq
   */
  legsOf(lane, seq) {
    const {legs} = this.vehicles[lane];
    return legs.slice(0, lastAtMost(legs, seq, leg => leg.seq) + 1);
  }

  /** @param {number} seq */
  tally(seq) {
    const counts = {unknown: 0, waiting: 0, taken: 0, served: 0};
    let waited = 0;
    for (const order of this.orders) {
      const stage = this.stageOf(order, seq);
      counts[stage]++;
      waited += stage === "served" && order.reached ? order.reached.time - order.placed.time : 0;
    }
    return {...counts, meanWait: waited / counts.served};
  }
}
