/* The present round as a table: a column for each bidder, with his offer, his price for each
 * bundle, and what he gets. Users' text goes in only as textContent. */
/* global element, formatLength, lastAtMost, setText */
/* exported RoundPanel */
"use strict";

/**
 * @typedef {{city?: number, saving?: number, prices?: [number[], number][],
 *   cities?: number[]}} Content
 * @typedef {{seq: number, round: number, number: number, lane: number, sender: number,
 *   role: string, content: string}} Entry
 * @typedef {{lane: number, bid: Content, decides: boolean, gets?: number[]}} Bidder
 */

const MOST_BUNDLES = 200;
const MOST_LISTED = 5;

/**
 * A log may hold anything, so only lists are taken as lists.
 * @template T
 * @param {T[] | undefined} list
 */
function listed(list) {
  return Array.isArray(list) ? list : [];
}

class RoundPanel {
  /** @param {Run} run */
  constructor(run) {
    const {entries, firstSeq, firstAgent} = run.data;
    this.run = run;
    this.table = element("round", HTMLTableElement);
    /** @type {Entry[]} */
    this.entries = entries.map(([seq, round, number, agent, peer, role, content]) =>
      ({seq: seq - firstSeq, round, number, role, content, sender: agent - firstAgent,
        lane: (role === "award" ? peer : agent) - firstAgent}))
      .sort((a, b) => a.seq - b.seq);
    /** @type {Map<number, Entry[]>} */
    this.rounds = new Map();
    /** @type {Entry[][]} */
    this.byLane = run.lanes.map(() => []);
    for (const entry of this.entries) {
      const others = this.rounds.get(entry.round) || [];
      others.push(entry);
      this.rounds.set(entry.round, others);
      this.byLane[entry.lane].push(entry);
    }
    this.shown = "";
    element("round-panel", HTMLElement).hidden = entries.length === 0;
  }

  /**
   * Pairs meet at the same time, so the round of the present event's agent comes first.
   * @param {number} seq
   */
  entriesAt(seq) {
    const latestOf = (/** @type {Entry[]} */ list) => list[lastAtMost(list, seq, one => one.seq)];
    const ofRound = (/** @type {Entry | undefined} */ entry) =>
      entry && this.rounds.get(entry.round) || [];
    const own = ofRound(latestOf(this.byLane[this.run.events[seq].lane] || []));
    const round = own.some(entry => entry.seq >= seq) ? own : ofRound(latestOf(this.entries));
    // An outcome is one decision, though it goes out in several messages.
    const decided = round.some(entry => entry.role === "award" && entry.seq <= seq);
    return round.filter(entry => entry.seq <= seq || (decided && entry.role === "award"));
  }

  /** @param {Entry[]} entries */
  static biddersOf(entries) {
    /** @type {Map<number, Bidder>} */
    const byLane = new Map();
    for (const {lane, role, content} of entries.filter(entry => entry.role !== "end")) {
      const bidder = byLane.get(lane) || {lane, bid: {}, decides: false};
      const parsed = /** @type {Content} */ (JSON.parse(content));
      if (role === "award") {
        bidder.gets = bidder.gets || listed(parsed.cities);
      } else {
        bidder.bid = parsed;
      }
      bidder.decides = entries.some(entry => entry.role === "award" && entry.sender === lane);
      byLane.set(lane, bidder);
    }
    const bidders = [...byLane.values()].sort((a, b) => a.lane - b.lane);
    // He who decides sends himself no outcome: he gets what is left.
    const given = new Set(bidders.flatMap(bidder => bidder.gets || []));
    const left = bidders.filter(bidder => bidder.gets || bidder.decides)
      .map(bidder => bidder.bid.city || 0).filter(city => city > 0 && !given.has(city));
    for (const bidder of bidders.some(one => one.gets) ? bidders : []) {
      bidder.gets = bidder.gets || (bidder.decides ? left : undefined);
    }
    return bidders;
  }

  /** @param {number[]} cities */
  names(cities) {
    const names = cities.slice(0, MOST_LISTED)
      .map(city => (this.run.data.cities[city] || {name: "?"}).name);
    const more = cities.length - names.length;
    return names.join(" + ") + (more > 0 ? ` and ${more} more` : "");
  }

  /**
   * Leaves out a row that would be empty.
   * @param {string} heading
   * @param {string[]} cells
   * @param {boolean[]} [won]
   */
  addRow(heading, cells, won = []) {
    if (cells.some(cell => cell !== "")) {
      const row = this.table.insertRow();
      row.insertCell().textContent = heading;
      cells.forEach((text, i) =>
        Object.assign(row.insertCell(), {textContent: text, className: won[i] ? "won" : ""}));
    }
  }

  /** @param {Bidder[]} bidders */
  addPrices(bidders) {
    const keyOf = (/** @type {number[]} */ cities) => [...cities].sort((a, b) => a - b).join();
    /** @type {Map<string, {cities: number[], prices: string[]}>} */
    const bundles = new Map();
    bidders.forEach(({bid}, column) => {
      for (const [cities, price] of listed(bid.prices).filter(Array.isArray)) {
        const key = keyOf(listed(cities));
        const bundle = bundles.get(key) || {cities: listed(cities), prices: bidders.map(() => "")};
        bundle.prices[column] = formatLength(Number(price));
        bundles.set(key, bundle);
      }
    });
    const wins = bidders.map(({gets}) => gets && keyOf(gets));
    [...bundles].sort(([, a], [, b]) => a.cities.length - b.cities.length)
      .filter(([key], i) => i < MOST_BUNDLES || wins.includes(key))
      .forEach(([key, {cities, prices}]) =>
        this.addRow(`price of ${this.names(cities)}`, prices, wins.map(won => won === key)));
  }

  /** @param {number} seq */
  show(seq) {
    const entries = this.entriesAt(seq);
    const key = entries.length > 0 ? `${entries[0].round} ${entries.length}` : "none";
    if (key === this.shown) {
      return;
    }
    this.shown = key;
    this.table.textContent = "";
    setText(element("round-title", HTMLElement),
      entries.length > 0 ? `Round ${entries[0].number}` : "No round has begun");
    const bidders = RoundPanel.biddersOf(entries);
    const addEach = (/** @type {string} */ heading, /** @type {(one: Bidder) => string} */ cell) =>
      this.addRow(heading, bidders.map(cell));
    addEach("", ({lane}) => this.run.data.agents[lane].label);
    addEach("has", ({bid}) => this.names(listed(bid.cities)));
    addEach("offers", ({bid}) => bid.city ? this.names([bid.city]) : "");
    addEach("would save", ({bid}) => bid.city ? formatLength(Number(bid.saving)) : "");
    addEach("gets", ({gets}) => gets ? this.names(gets) || "nothing" : "");
    this.addPrices(bidders);
  }
}
