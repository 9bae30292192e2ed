/* The run, indexed so that how things stood at any event is found by bisection. Times are
 * nanoseconds. A lane is an agent's position among the agents. */
/* exported Run, lastAtMost, formatTime */
"use strict";

/**
 * @typedef {{name: string, label: string, colour: string, dash: number[], marker: string}} Look
 * @typedef {{salesman: number, label: string, cities: number[]}} Route
 * @typedef {{seq: number, total: number, label: string, moved: number[], routes: Route[]}} Plan
 *
 * @typedef {object} RunData As sim/view/replay/replay_page.c writes it.
 * @property {number} latency
 * @property {string[]} kinds
 * @property {number} width Of the box that the cities fill.
 * @property {number} height
 * @property {number} girth The width of 360 degrees of longitude; 0 in a plane.
 * @property {{x: number, y: number, name: string}[]} cities
 * @property {Look} depot
 * @property {number} firstAgent -1 with a central authority, else 0.
 * @property {Look[]} agents By lane.
 * @property {number[]} critical The critical path's events.
 * @property {string[]} texts
 * @property {Plan[]} plans Each with only the routes that changed.
 * @property {number[][]} events Time, kind, agent, peer, queued messages, and the positions in
 *   `texts` of the state, the model being solved and what happens.
 *
 * @typedef {object} RunEvent
 * @property {number} time
 * @property {string} kind
 * @property {number} lane Negative for an event of nobody.
 * @property {number} peerLane
 * @property {number} queued
 * @property {string} state
 * @property {string} model
 * @property {string} text
 * @property {boolean} critical
 *
 * @typedef {{start: number, end: number, label: string}} Span
 * @typedef {{start: number, end: number, from: number, to: number}} Arrow
 *
 * @typedef {object} Lane Every list is in order of time.
 * @property {number[]} events
 * @property {{seq: number, route: Route}[]} routes
 * @property {Span[]} calls
 * @property {Span[]} critical
 */

/**
 * The last position whose key is at most `value`, or -1.
 * @template T
 * @param {T[]} items In order of their keys.
 * @param {number} value
 * @param {(item: T) => number} key
 */
function lastAtMost(items, value, key) {
  let low = -1;
  let high = items.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= value) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

/**
 * @param {number} time
 * @param {number} [resolution] The least difference that must show; else there are four digits.
 * @param {number} [scale] The time that chooses the unit.
 */
function formatTime(time, resolution = time / 1000, scale = time) {
  const power = scale > 0 ? Math.max(0, Math.min(3, Math.floor(Math.log10(scale) / 3))) : 3;
  const unit = 1000 ** power;
  const decimals = resolution > 0 ? Math.ceil(Math.log10(unit / resolution) - 1e-9) : 0;
  const number = (time / unit).toFixed(Math.max(0, Math.min(3 * power, decimals)));
  return `${number} ${["ns", "µs", "ms", "s"][power]}`;
}

class Run {
  /** @param {RunData} data */
  constructor(data) {
    this.data = data;
    /** @type {RunEvent[]} */
    this.events = data.events.map(([time, kind, agent, peer, queued, state, model, text]) => ({
      time,
      kind: data.kinds[kind],
      lane: agent - data.firstAgent,
      peerLane: peer - data.firstAgent,
      queued,
      state: data.texts[state],
      model: data.texts[model],
      text: data.texts[text],
      critical: false,
    }));
    this.lastSeq = this.events.length - 1;
    this.duration = this.events[this.lastSeq].time;
    /** @type {Lane[]} */
    this.lanes = data.agents.map(() => ({events: [], routes: [], calls: [], critical: []}));
    /** @type {Arrow[]} */
    this.messages = [];
    /** @type {Arrow[]} */
    this.criticalMessages = [];
    this.trades = data.plans.filter(plan => plan.moved.length > 0);
    this.events.forEach((event, seq) => this.indexEvent(event, seq));
    this.indexCriticalPath();
    for (const plan of data.plans) {
      for (const route of plan.routes) {
        this.lanes[route.salesman - data.firstAgent].routes.push({seq: plan.seq, route});
      }
    }
  }

  /**
   * @param {RunEvent} event
   * @param {number} seq
   */
  indexEvent(event, seq) {
    if (event.lane < 0) {
      return;
    }
    const lane = this.lanes[event.lane];
    const start = event.time;
    lane.events.push(seq);
    if (event.kind === "solve") {
      lane.calls.push({start, end: this.duration, label: event.model}); // unless it ends first
    } else if (event.kind === "solved") {
      lane.calls[lane.calls.length - 1].end = start;
    } else if (event.kind === "send") {
      const end = start + this.data.latency;
      this.messages.push({start, end, from: event.lane, to: event.peerLane});
    }
  }

  indexCriticalPath() {
    const path = this.data.critical.map(seq => this.events[seq]);
    path.forEach((event, i) => {
      const start = event.time;
      const next = path[i + 1] || event;
      event.critical = true;
      if (event.kind === "solve") {
        const {calls, critical} = this.lanes[event.lane];
        const call = calls[lastAtMost(calls, start, other => other.start)];
        critical.push({start, end: Math.min(call.end, next.time), label: event.model});
      } else if (event.kind === "send") {
        const end = start + this.data.latency;
        this.criticalMessages.push({start, end, from: event.lane, to: event.peerLane});
      }
    });
  }

  /**
   * The last event at or before a time.
   * @param {number} time
   */
  seqAt(time) {
    return Math.max(0, lastAtMost(this.events, time, event => event.time));
  }

  /** @param {number} seq */
  planAt(seq) {
    return this.data.plans[Math.max(0, lastAtMost(this.data.plans, seq, plan => plan.seq))];
  }

  /**
   * The position in `trades` of the latest one, or -1.
   * @param {number} seq
   */
  tradeAt(seq) {
    return lastAtMost(this.trades, seq, plan => plan.seq);
  }

  /**
   * @param {Lane} lane
   * @param {number} seq
   * @returns {Route | undefined} Nothing for the central authority.
   */
  routeAt(lane, seq) {
    const entry = lane.routes[lastAtMost(lane.routes, seq, change => change.seq)];
    return entry && entry.route;
  }

  /**
   * @param {Lane} lane
   * @param {number} seq
   * @returns {RunEvent | undefined} The agent's latest event, if he has started.
   */
  latestEvent(lane, seq) {
    return this.events[lane.events[lastAtMost(lane.events, seq, own => own)]];
  }
}
