/* A day: its orders, its negotiations, and where each vehicle is. */
/* global lastAtMost */
/* exported Day */
"use strict";

/**
 * @typedef {{seq: number, time: number}} Moment
 * @typedef {{city: number, salesman: number, from: number, leg: number, placed: Moment,
 *   left?: Moment, reached?: Moment}} Order
 * @typedef {{city: number, from: number, seq: number, start: number, end: number,
 *   label: string}} Trip
 * @typedef {{number: number, seq: number, lastSeq: number, start: number,
 *   end: number}} Negotiation
 */

const NANOSECONDS_IN_HOUR = 3.6e12;

class Day {
  /** @param {Run} run */
  constructor(run) {
    const {data} = run;
    this.run = run;
    /** @type {Trip[][]} By lane. */
    this.trips = data.agents.map(() => []);
    for (const {city, salesman, from, leg, left, reached} of data.orders) {
      if (left) {
        this.trips[salesman - data.firstAgent].push({
          city,
          from,
          seq: left.seq - data.firstSeq,
          start: left.time,
          end: reached ? reached.time : left.time + leg / data.travelSpeed * NANOSECONDS_IN_HOUR,
          label: `to ${data.cities[city].name}`,
        });
      }
    }
    this.trips.forEach(trips => trips.sort((a, b) => a.seq - b.seq));
    /** @type {Negotiation[]} */
    this.negotiations = data.negotiations.map(({number, seq, start}) => {
      let lastSeq = Math.max(0, seq - data.firstSeq);
      while (lastSeq < run.lastSeq && run.events[lastSeq].kind !== "close") {
        lastSeq++;
      }
      return {number, seq: seq - data.firstSeq, lastSeq, start, end: run.events[lastSeq].time};
    });
    let waiting = data.orders.filter(order => this.stageOf(order, -1) === "waiting").length;
    this.backlog = [{time: run.start, value: waiting}];
    for (const {kind, time} of run.events) {
      if (kind === "place" || kind === "reach") {
        waiting += kind === "place" ? 1 : -1;
        this.backlog.push({time, value: waiting});
      }
    }
  }

  /**
   * @param {Moment | undefined} moment
   * @param {number} seq
   */
  hasCome(moment, seq) {
    return moment !== undefined && moment.seq - this.run.data.firstSeq <= seq;
  }

  /**
   * @param {Order} order
   * @param {number} seq
   */
  stageOf(order, seq) {
    if (this.hasCome(order.reached, seq)) {
      return "served";
    }
    return this.hasCome(order.placed, seq) ? "waiting" : "unknown";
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
   * The trips that a salesman has set out on, and the cities that he has ahead of him after those.
   * @param {number} lane
   * @param {number} seq
   */
  wayOf(lane, seq) {
    const {run} = this;
    const trips = this.trips[lane].slice(0, lastAtMost(this.trips[lane], seq, t => t.seq) + 1);
    const begun = new Set(trips.map(trip => trip.city));
    const route = run.routeAt(run.lanes[lane].routes, seq);
    const start = run.data.cities.findIndex(city => city.startOf === lane + run.data.firstAgent);
    return {
      trips,
      origin: Math.max(0, start),
      ahead: (route ? route.cities : []).filter(city => !begun.has(city) && city !== start),
    };
  }

  /** @param {number} seq */
  tally(seq) {
    let [waiting, served, waited] = [0, 0, 0];
    for (const order of this.run.data.orders) {
      const stage = this.stageOf(order, seq);
      waiting += stage === "waiting" ? 1 : 0;
      if (stage === "served" && order.reached) {
        served++;
        waited += order.reached.time - order.placed.time;
      }
    }
    return {waiting, served, meanWait: waited / served};
  }
}
