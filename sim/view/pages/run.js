/* The run, indexed so that how things stood at any event is found by bisection. Times are
 * nanoseconds. A lane is an agent's position among the agents. A page may hold only some of the
 * log's events, so outside RunData a seq is a position among those. */
/* global Day */
/* exported Run, lastAtMost, formatTime, formatLength */
"use strict";

/**
 * @typedef {{name: string, label: string, colour: string, dash: number[], marker: string}} Look
 * @typedef {{salesman: number, length: number, cities: number[]}} Route
 * @typedef {{seq: number, proposal: boolean, total: number, longest: number, moved: number[],
 *   routes: Route[]}} Plan
 * @typedef {{from: number, to: number, signal: string, guard: string, action: string}} Transition
 * @typedef {{states: string[], transitions: Transition[]}} Chart
 *
 * @typedef {object} RunData As replay_page.c and scenery.c in sim/view/replay write it.
 * @property {number} firstSeq
 * @property {number} eventsInRun
 * @property {string[]} leftOut The kinds of event that would have made the page too large.
 * @property {boolean} isDay
 * @property {boolean} isLive
 * @property {number} range How far a message carries on the map; 0 for no limit.
 * @property {boolean} followsLongest
 * @property {boolean} bidsNewLength
 * @property {boolean} fromDepot
 * @property {boolean} toDepot
 * @property {number} latency
 * @property {number} timeOfDay At time 0, or -1 where the files do not tell it.
 * @property {string} unit
 * @property {string[]} kinds
 * @property {number} width Of the box that the cities fill.
 * @property {number} height
 * @property {number} girth The width of 360 degrees of longitude; 0 in a plane.
 * @property {{x: number, y: number, name: string, startOf?: number, isPickup?: boolean,
 *   promised?: number, node?: number}[]} cities
 * @property {number[][]} nodes Of any streets; see ways.h. As sites, they follow the cities.
 * @property {Record<string, string>} ways
 * @property {Look} depot
 * @property {number} firstAgent -1 with a central authority, else 0.
 * @property {Look[]} agents By lane.
 * @property {Record<string, number>[]} books With a wage, by salesman.
 * @property {Record<number, {offers?: number, price?: number}>} deals Likewise by order.
 * @property {Chart | null} authorityChart
 * @property {Chart | null} salesmanChart
 * @property {number[]} critical The critical path's events.
 * @property {string[]} texts
 * @property {Plan[]} plans Each with only the routes that changed.
 * @property {[number, number, number, number, number, string, string][]} entries See rounds.h.
 * @property {Order[]} orders
 * @property {number[][]} legs Salesman, goal, orders carried, start, end, and share driven.
 * @property {(Span & {agent: number})[]} outages
 * @property {[number, number, number, string, number][]} marks Seq, time, agent, kind and city.
 * @property {number[][]} standing Each agent before the first event, in the form of an event.
 * @property {number[][]} events Time, kind, agent, peer, queued messages, and the positions in
 *   `texts` of the state, the model being solved and what happens; then its seq, if any kinds are
 *   left out.
 *
 * @typedef {object} RunEvent
 * @property {number} number Its seq in the log.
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
 * @typedef {{start: number, end: number, from: number, to: number, label: string}} Arrow
 *
 * @typedef {object} Lane Every list is in order of time.
 * @property {number[]} events
 * @property {{seq: number, route: Route}[]} routes
 * @property {{seq: number, route: Route}[]} proposals Those of a day's negotiations.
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
 * As hours:minutes:seconds.
 * @param {number} time
 * @param {number} resolution
 */
function formatClock(time, resolution) {
  const decimals = Math.max(0, Math.min(9, Math.ceil(Math.log10(1e9 / resolution) - 1e-9)));
  const [whole, fraction] = (time / 1e9).toFixed(decimals).split(".");
  const seconds = Number(whole);
  const parts = [Math.floor(seconds / 60) % 60, seconds % 60].map(n => String(n).padStart(2, "0"));
  return `${Math.floor(seconds / 3600)}:${parts.join(":")}${fraction ? `.${fraction}` : ""}`;
}

/** @param {number} length */
function formatLength(length) {
  const size = Math.abs(length);
  return size === 0 || (size >= 1 && size < 1e9) ? length.toFixed(2) : length.toPrecision(6);
}

/**
 * @param {number} time
 * @param {number} [resolution] The least difference that must show; else there are four digits.
 * @param {number} [scale] The time that chooses the unit.
 */
function formatTime(time, resolution = time / 1000, scale = time) {
  if (scale >= 120e9) {
    return formatClock(time, resolution);
  }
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
    this.standing = data.standing.map(row => this.eventOf(row, -1));
    this.events = data.events.map((row, seq) => this.eventOf(row, seq));
    this.lastSeq = this.events.length - 1;
    this.start = data.firstSeq > 0 ? this.events[0].time : 0;
    this.end = this.events[this.lastSeq].time;
    /** @type {Lane[]} */
    this.lanes = this.standing.map(({time, model}) => ({
      events: [],
      routes: [],
      proposals: [],
      calls: model ? [{start: time, end: this.end, label: model}] : [],
      critical: [],
    }));
    /** @type {Arrow[]} */
    this.messages = [];
    /** @type {Arrow[]} */
    this.criticalMessages = [];
    this.events.forEach((event, seq) => this.indexEvent(event, seq));
    this.indexCriticalPath();
    const plans = data.plans.map(plan => ({...plan, seq: this.position(plan.seq)}));
    for (const {seq, routes, proposal} of plans) {
      for (const route of routes) {
        const lane = this.lanes[route.salesman - data.firstAgent];
        (proposal ? lane.proposals : lane.routes).push({seq, route});
      }
    }
    this.plans = plans.filter(plan => !plan.proposal);
    this.trades = plans.filter(plan => plan.moved.length > 0 && plan.seq >= 0);
    this.day = data.isDay ? new Day(this) : undefined;
  }

  /**
   * Where the event with that seq of the log is; negative if it came before all here.
   * @param {number} number
   */
  position(number) {
    return Math.min(number - this.data.firstSeq, lastAtMost(this.events, number, e => e.number));
  }

  /**
   * @param {number[]} row
   * @param {number} seq
   * @returns {RunEvent}
   */
  eventOf([time, kind, agent, peer, queued, state, model, text, number], seq) {
    const {kinds, firstAgent, texts} = this.data;
    return {
      number: number || this.data.firstSeq + seq,
      time,
      kind: kinds[kind],
      lane: agent - firstAgent,
      peerLane: peer - firstAgent,
      queued,
      state: texts[state],
      model: texts[model],
      text: texts[text],
      critical: false,
    };
  }

  /**
   * @param {RunEvent} event
   * @returns {Arrow}
   */
  arrowOf({time, lane, peerLane, text}) {
    const label = `${this.data.agents[lane].name} ${text}`;
    // A broadcast has no peer, and stays in its sender's lane.
    const to = peerLane < 0 ? lane : peerLane;
    return {start: time, end: time + this.data.latency, from: lane, to, label};
  }

  /**
   * @param {RunEvent} event
   * @param {number} seq
   */
  indexEvent(event, seq) {
    const endCall = (/** @type {Lane} */ {calls}) => {
      const call = calls[calls.length - 1];
      if (call) {
        call.end = Math.min(call.end, event.time);
      }
    };
    if (event.kind === "close") {
      this.lanes.forEach(endCall);
    }
    if (event.lane < 0 || (!this.data.isLive && ["leave", "reach"].includes(event.kind))) {
      return;
    }
    const lane = this.lanes[event.lane];
    lane.events.push(seq);
    if (event.kind === "solve") {
      lane.calls.push({start: event.time, end: this.end, label: event.model});
    } else if (["solved", "stop", "breakdown"].includes(event.kind)) {
      endCall(lane);
    } else if (event.kind === "send") {
      this.messages.push(this.arrowOf(event));
    }
  }

  indexCriticalPath() {
    const path = this.data.critical.map(seq => this.events[this.position(seq)]);
    path.forEach((event, i) => {
      const start = event.time;
      const next = path[i + 1] || event;
      event.critical = true;
      if (event.kind === "solve") {
        const {calls, critical} = this.lanes[event.lane];
        const call = calls[lastAtMost(calls, start, other => other.start)];
        critical.push({start, end: Math.min(call.end, next.time), label: event.model});
      } else if (event.kind === "send") {
        this.criticalMessages.push(this.arrowOf(event));
      }
    });
  }

  /**
   * What is plotted under the lanes: a value from each of some times on.
   * @returns {{label: string, points: {time: number, value: number}[]}}
   */
  series() {
    if (this.day) {
      return {label: "orders waiting", points: this.day.backlog()};
    }
    const {followsLongest} = this.data;
    return {
      label: followsLongest ? "longest route" : "total length",
      points: this.plans.map(plan => ({
        time: plan.seq < 0 ? this.start : this.events[plan.seq].time,
        value: followsLongest ? plan.longest : plan.total,
      })),
    };
  }

  /** @param {number} length */
  withUnit(length) {
    return `${formatLength(length)} ${this.data.unit}`.trim();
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
    return this.plans[Math.max(0, lastAtMost(this.plans, seq, plan => plan.seq))];
  }

  /**
   * The latest trade, if there has been one.
   * @param {number} seq
   * @returns {Plan | undefined}
   */
  tradeAt(seq) {
    return this.trades[lastAtMost(this.trades, seq, plan => plan.seq)];
  }

  /**
   * @param {Lane["routes"]} changes
   * @param {number} seq
   * @returns {Route | undefined} Nothing for the central authority.
   */
  routeAt(changes, seq) {
    const entry = changes[lastAtMost(changes, seq, change => change.seq)];
    return entry && entry.route;
  }

  /**
   * @param {number} lane
   * @param {number} seq
   * @returns {RunEvent | undefined} The agent's latest event; none between a day's negotiations.
   */
  latestEvent(lane, seq) {
    const {events} = this.lanes[lane];
    const latest = events[lastAtMost(events, seq, own => own)];
    const negotiation = this.day && this.day.negotiationAt(seq);
    if (this.day && !this.data.isLive && (!negotiation || latest < negotiation.seq)) {
      return undefined;
    }
    return latest === undefined ? this.standing[lane] : this.events[latest];
  }

  /**
   * The time of day, or "" where the files do not tell it.
   * @param {number} time
   */
  timeOfDay(time) {
    const {timeOfDay} = this.data;
    return timeOfDay < 0 ? "" : formatClock((timeOfDay + time) % 86400e9, 1e9);
  }
}
