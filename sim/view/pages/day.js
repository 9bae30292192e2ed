/* A day: its orders, its vehicles, and its negotiations or faults. */
/* global lastAtMost */
/* exported Day */
"use strict";

/**
 * @typedef {{seq: number, time: number}} Moment
 * @typedef {{city: number, salesman: number, pickup?: number, ready?: number, placed: Moment,
 *   taken?: Moment, reached?: Moment, missed?: Moment}} Order
 * @typedef {Span & {seq: number, from: number, city: number, carried: number}} Leg
 * @typedef {Span & {seq: number, endSeq: number}} Spell
 * @typedef {{origin: number, legs: Leg[], orders: Order[], wasted: (Moment & {city: number})[],
 *   spells: Record<string, Spell[]>}} Vehicle
 * @typedef {{number: number, seq: number, lastSeq: number, start: number,
 *   end: number}} Negotiation
 */

/** Each kind of spell, with the marks that begin and end it. */
const SPELLS = [
  ["on shift", "start", "stop"],
  ["in the market", "market", "centre"],
  ["offline", "offline", "online"],
  ["broken down", "breakdown", ""],
];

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
    /** While marks are read: the lanes of those who are offline, perhaps before their shift. */
    this.silent = new Set();
    /** @type {{start: number, end: number, lane: number}[]} Of messages, by their senders. */
    this.losses = [];
    /** @type {Vehicle[]} By lane. */
    this.vehicles = data.agents.map((_, lane) => ({
      origin: Math.max(0, data.cities.findIndex(city => city.startOf === lane + data.firstAgent)),
      legs: [],
      orders: [],
      wasted: [],
      spells: Object.fromEntries(SPELLS.map(([name]) => [name, []])),
    }));
    for (const [seq, start, salesman, from, city, duration, carried] of data.legs) {
      this.vehicles[salesman - data.firstAgent].legs.push({seq: run.position(seq), start, from,
        end: start + duration, city, carried, label: `to ${data.cities[city].name}`});
    }
    for (const [seq, time, agent, mark] of data.marks.filter(one => one[2] >= data.firstAgent)) {
      this.noteMark(agent - data.firstAgent, mark, {seq: run.position(seq), time});
    }
    const here = (/** @type {Moment} */ {seq, time}) => ({seq: run.position(seq), time});
    /** @type {Order[]} */
    this.orders = data.orders.map(order => ({...order, placed: here(order.placed),
      taken: order.taken && here(order.taken), reached: order.reached && here(order.reached),
      missed: order.missed && here(order.missed)}));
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

  /**
   * @param {number} lane
   * @param {string} mark
   * @param {Moment} moment
   */
  noteMark(lane, mark, {seq, time}) {
    const {spells, wasted, origin} = this.vehicles[lane];
    const isOver = mark === "stop" || mark === "breakdown";
    for (const [label, begins, ends] of SPELLS) {
      const open = spells[label].slice(-1).find(spell => spell.endSeq === Infinity);
      const isAtWork = label === "on shift" || this.isIn(lane, "on shift", seq);
      if (open && (mark === ends || isOver)) {
        Object.assign(open, {end: time, endSeq: seq});
      } else if (!open && (mark === begins && (isAtWork || isOver) || mark === "start" &&
          label === "offline" && this.silent.has(lane))) {
        spells[label].push({label, seq, start: time, end: this.run.end, endSeq: Infinity});
      }
    }
    if (mark === "offline" || mark === "online") {
      this.silent[mark === "offline" ? "add" : "delete"](lane);
    } else if (mark === "lost") {
      this.losses.push({start: time, end: time, lane});
    } else if (mark === "wasted") {
      wasted.push({seq, time, city: (this.legsOf(lane, seq).pop() || {city: origin}).city});
    }
  }

  /**
   * @param {number} lane
   * @param {string} spell
   * @param {number} seq
   */
  isIn(lane, spell, seq) {
    const spells = this.vehicles[lane].spells[spell];
    const latest = spells[lastAtMost(spells, seq, one => one.seq)];
    return latest !== undefined && seq < latest.endSeq;
  }

  /** Where an order is missed, a trip is wasted or a salesman breaks down. */
  mishaps() {
    return this.vehicles.flatMap(({wasted, spells}) => [...wasted, ...spells["broken down"]])
      .concat(this.orders.flatMap(({missed, city}) => missed ? [{...missed, city}] : []))
      .map(({seq}) => ({seq})).filter(({seq}) => seq >= 0).sort((a, b) => a.seq - b.seq);
  }

  /** How many orders wait, from each of some times on. */
  backlog() {
    const steps = this.orders.flatMap(({placed, missed, reached}) => {
      const over = missed || reached;
      return [{...placed, change: 1}, ...over ? [{...over, change: -1}] : []];
    });
    let value = 0;
    return [{time: this.run.start, value}, ...steps.sort((a, b) => a.seq - b.seq)
      .map(({time, change}) => ({time: Math.max(time, this.run.start), value: value += change}))];
  }

  /**
   * @param {Order} order
   * @param {number} seq
   */
  stageOf(order, seq) {
    if (hasCome(order.missed, seq)) {
      return "missed";
    }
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
    const counts = {unknown: 0, waiting: 0, taken: 0, served: 0, missed: 0};
    let waited = 0;
    for (const order of this.orders) {
      const stage = this.stageOf(order, seq);
      counts[stage]++;
      waited += stage === "served" && order.reached ? order.reached.time - order.placed.time : 0;
    }
    const wasted = this.vehicles.flatMap(one => one.wasted).filter(one => one.seq <= seq).length;
    return {...counts, wasted, meanWait: waited / counts.served};
  }
}
