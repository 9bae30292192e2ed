/* The present round as a table: a column for each bidder, with his offer, his price for each
 * bundle, and what he gets. Users' text goes in only as textContent. */
/* global element, formatLength, setText */
/* exported RoundPanel */
"use strict";

/**
 * @typedef {{city?: number, saving?: number, prices?: [number[], number][],
 *   cities?: number[], exchange?: number}} Content
 * @typedef {{seq: number, round: number, number: number, lane: number, sender: number,
 *   role: string, content: string}} Entry
 * @typedef {{lane: number, bid: Content, swaps?: boolean, gets?: number[]}} Bidder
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

/** @param {Bidder} bidder */
function putUp({bid}) {
  return bid.city ? [bid.city] : listed(bid.cities);
}

class RoundPanel {
  /** @param {Run} run */
  constructor(run) {
    const {entries, firstAgent} = run.data;
    this.run = run;
    this.table = element("round", HTMLTableElement);
    /** @type {Entry[]} */
    const all = entries.map(([seq, round, number, agent, peer, role, content]) =>
      ({seq: run.position(seq), round, number, role, content, sender: agent - firstAgent,
        lane: (role === "award" ? peer : agent) - firstAgent}))
      .sort((a, b) => a.seq - b.seq);
    /** @type {Map<number, Entry[]>} */
    this.rounds = new Map();
    for (const entry of all) {
      const others = this.rounds.get(entry.round) || [];
      others.push(entry);
      this.rounds.set(entry.round, others);
    }
    this.roundAt = this.followRounds(all);
    this.shown = "";
    document.body.classList.toggle("rounds", entries.length > 0);
  }

  /**
   * The round to show at each event, or 0. Pairs meet at the same time, so an event brings up its
   * agent's round, but only until that is over: at its last message, or at the trade after it.
   * @param {Entry[]} entries
   */
  followRounds(entries) {
    const trades = new Set(this.run.trades.map(trade => trade.seq));
    /** @type {Map<number, number>} Each lane's latest round. */
    const latest = new Map();
    let [next, present] = [0, 0];
    return this.run.events.map(({kind, lane}, seq) => {
      if (kind === "open") {
        latest.clear();
        present = 0;
      }
      for (; next < entries.length && entries[next].seq <= seq; next++) {
        present = entries[next].round;
        latest.set(entries[next].lane, present);
      }
      const own = this.rounds.get(latest.get(lane) || 0);
      if (own && (trades.has(seq) || own[own.length - 1].seq > seq)) {
        present = own[0].round;
      }
      return present;
    });
  }

  /** @param {number} seq */
  entriesAt(seq) {
    const round = this.rounds.get(this.roundAt[seq]) || [];
    // An outcome is one decision, though it goes out in several messages.
    const decided = round.some(entry => entry.role === "award" && entry.seq <= seq);
    return round.filter(entry => entry.seq <= seq || (decided && entry.role === "award"));
  }

  /** @param {Entry[]} entries */
  static biddersOf(entries) {
    /** @type {Map<number, Bidder>} */
    const byLane = new Map();
    for (const {lane, role, content} of entries.filter(entry => entry.role !== "end")) {
      const bidder = byLane.get(lane) || {lane, bid: {}};
      const parsed = /** @type {Content} */ (JSON.parse(content));
      if (role !== "award") {
        bidder.bid = parsed;
        bidder.swaps = role === "swap";
      } else {
        // An award that names no city and makes no exchange leaves him what he has put up.
        bidder.gets = parsed.cities || parsed.exchange ? listed(parsed.cities) : putUp(bidder);
      }
      byLane.set(lane, bidder);
    }
    const bidders = [...byLane.values()].sort((a, b) => a.lane - b.lane);
    // He who decides sends himself no outcome: he gets what is left.
    const award = entries.find(entry => entry.role === "award");
    const decider = award && byLane.get(award.sender);
    if (decider) {
      const given = new Set(bidders.flatMap(bidder => bidder.gets || []));
      decider.gets = bidders.filter(bidder => bidder.gets || bidder === decider)
        .flatMap(putUp).filter(city => !given.has(city));
    }
    return bidders;
  }

  /**
   * @param {number[]} cities
   * @param {number} [most]
   */
  names(cities, most = MOST_LISTED) {
    const names = cities.slice(0, most)
      .map(city => (this.run.data.cities[city] || {name: "?"}).name);
    const more = cities.length - names.length;
    return names.join(" + ") + (more > 0 ? ` and ${more} more` : "");
  }

  /**
   * Leaves out a row that would be empty.
   * @param {string} heading
   * @param {string[]} cells
   * @param {boolean[]} [won]
   * @param {string[]} [titles]
   */
  addRow(heading, cells, won = [], titles = cells) {
    if (cells.some(cell => cell !== "")) {
      const row = this.table.insertRow();
      row.insertCell().textContent = heading;
      row.classList.toggle("whole", heading === "takes over");
      cells.forEach((text, i) => Object.assign(row.insertCell(),
        {textContent: text, title: titles[i], className: won[i] && text ? "won" : ""}));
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
    const rank = (/** @type {string} */ key) => wins.includes(key) ? 0 : key.split(",").length;
    [...bundles].sort(([a], [b]) => rank(a) - rank(b)).slice(0, MOST_BUNDLES + wins.length)
      .forEach(([key, {cities, prices}]) =>
        this.addRow(`price of ${this.names(cities)}`, prices, wins.map(won => won === key)));
  }

  /** @param {Bidder[]} bidders */
  explain(bidders) {
    const hasPrices = bidders.some(({bid}) => listed(bid.prices).length > 0);
    const meaning = this.run.data.bidsNewLength ? "his route's length with that city" :
      "what a bundle would add to his route";
    setText(element("round-note", HTMLElement), [
      hasPrices && `A price is ${meaning}. Winning prices are marked.`,
      bidders.some(({bid, swaps}) => swaps && bid.city) &&
        "One who proposes a swap names no price, but what the swap saves him.",
      hasPrices && bidders.flatMap(putUp).length === 0 &&
        "Sales take effect together, so the map changes only when every city is sold.",
    ].filter(Boolean).join(" "));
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
    const addCities = (/** @type {string} */ heading, /** @type {(number[] | void)[]} */ lists) =>
      this.addRow(heading, lists.map(list => list ? this.names(list) || "nothing" : ""), [],
        lists.map(list => this.names(list || [], Infinity)));
    // Numbers alone keep the columns narrow.
    const names = bidders.map(({lane}) => this.run.data.agents[lane].name);
    this.addRow("salesman", names.map(name => name.replace(/^salesman /, "")), [], names);
    addCities("has", bidders.map(({bid}) => bid.cities && listed(bid.cities)));
    this.addRow("offers", bidders.map(({bid}) => bid.city ? this.names([bid.city]) : ""));
    const savings = (/** @type {boolean} */ ofSwaps) => bidders.map(({bid, swaps}) =>
      bid.city && swaps === ofSwaps ? formatLength(Number(bid.saving)) : "");
    const news = bidders.map(one => listed(one.gets).filter(city => !putUp(one).includes(city)));
    this.addRow("saves without it", savings(false));
    this.addRow("saves by the swap", savings(true), news.map(cities => cities.length > 0));
    addCities("gets", bidders.map(({gets}) => gets));
    // Whole routes are cut short above, which may hide just the cities that moved.
    this.addRow("takes over",
      bidders.map(({bid}, i) => bid.cities ? this.names(news[i], Infinity) : ""));
    this.explain(bidders);
    this.addPrices(bidders);
  }
}
