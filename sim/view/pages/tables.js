/* A day's orders and salesmen, as tables that sort by any column. They tell how the day ended, or
 * the part of it on this page. Users' text goes in only as textContent. */
/* global element, formatTime */
/* exported showDayTables */
"use strict";

/**
 * @template T
 * @typedef {{heading: string, value: (item: T) => string | number,
 *   format?: (value: number) => string}} Column A value that is not known is "", or not finite.
 */

/** Thousands of rows would take seconds to lay out, so the rest come only when asked for. */
const FIRST_ROWS = 200;

/**
 * @param {Element} cell
 * @param {string} text
 */
function addButton(cell, text) {
  return cell.appendChild(Object.assign(document.createElement("button"), {textContent: text}));
}

/**
 * Numbers sort with the largest first, and a second press turns the order round. A column that
 * would be empty is left out.
 * @template T
 * @param {string} id
 * @param {T[]} items
 * @param {Column<T>[]} columns
 * @param {(item: T) => void} choose Told of the row that is clicked.
 */
function fillTable(id, items, columns, choose) {
  const table = element(id, HTMLTableElement);
  const [head, body] = [table.createTHead().insertRow(), table.createTBody()];
  const rows = items.map(item => {
    const row = document.createElement("tr");
    row.addEventListener("click", () => choose(item));
    return row;
  });
  let sorted = rows;
  const showRows = () => {
    body.textContent = "";
    body.append(...table.caption ? sorted.slice(0, FIRST_ROWS) : sorted);
  };
  if (rows.length > FIRST_ROWS) {
    addButton(table.createCaption(), `Show all ${rows.length}`).addEventListener("click", () => {
      table.deleteCaption();
      showRows();
    });
  }
  const isKnown = (/** @type {string | number} */ value) =>
    typeof value === "string" ? value !== "" : Number.isFinite(value);
  const collator = new Intl.Collator("en", {numeric: true});
  for (const {heading, value, format} of columns) {
    const values = items.map(value);
    if (!values.some(isKnown)) {
      continue;
    }
    const className = format ? "number" : "";
    values.forEach((one, i) => {
      const cell = Object.assign(rows[i].insertCell(), {className});
      const text = !isKnown(one) ? "" : format ? format(Number(one)) : String(one);
      cell.append(head.cells.length === 0 ? addButton(cell, text) : text);
    });
    const header = head.appendChild(Object.assign(document.createElement("th"), {className}));
    addButton(header, heading).addEventListener("click", () => {
      const before = header.getAttribute("aria-sort");
      const sign = before === "descending" || (!before && !format) ? 1 : -1;
      Array.from(head.cells).forEach(other => other.removeAttribute("aria-sort"));
      header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const order = values.map((one, i) => ({one, i})).sort((a, b) =>
        Number(isKnown(b.one)) - Number(isKnown(a.one)) || sign * (format ?
          Number(a.one) - Number(b.one) : collator.compare(String(a.one), String(b.one))));
      sorted = order.map(({i}) => rows[i]);
      showRows();
      /** @type {Element} */ (table.parentElement).scrollTop = 0;
    });
  }
  showRows();
}

/**
 * @param {Run} run
 * @param {Day} day
 * @param {(order: Order) => void} chooseOrder
 * @param {(lane: number) => void} chooseLane
 */
function showDayTables(run, day, chooseOrder, chooseLane) {
  const {agents, cities, firstAgent, books, deals} = run.data;
  const dealOf = (/** @type {Order} */ {city}) => deals[city] || {};
  const money = (/** @type {number} */ amount) => amount.toFixed(2);
  const waitOf = (/** @type {Order} */ order) => order.reached - order.placed;
  const sum = (/** @type {number[]} */ values) => values.reduce((a, b) => a + b, 0);
  const format = (/** @type {number} */ time) =>
    formatTime(time, Math.min(1e9, run.end / 1000), run.end);
  fillTable("orders", day.orders, [
    {heading: "order", value: order => cities[order.city].name},
    {heading: "placed", value: order => order.placed,
      format: time => run.timeOfDay(time) || format(time)},
    {heading: "wait", value: waitOf, format},
    {heading: "late by", value: order => order.reached - order.late, format},
    {heading: "missed", value: ({missed, taken, reached}) =>
      missed > run.end ? "" : reached <= missed ? "too late" : taken <= missed ? "breakdown" :
        "never taken"},
    {heading: "until ready", value: ({ready = NaN, placed}) => ready - placed, format},
    {heading: "until taken", value: order => order.taken - order.placed, format},
    {heading: "on the way", value: order => order.reached - order.taken, format},
    {heading: "taken by", value: ({taken, salesman}) =>
      taken < Infinity ? agents[salesman - firstAgent].name : ""},
    {heading: "pickup", value: ({pickup}) => pickup === undefined ? "" : cities[pickup].name},
    {heading: "offers", value: order => dealOf(order).offers || NaN, format: String},
    {heading: "price", value: order => Number(dealOf(order).price), format: money},
  ], chooseOrder);
  const waits = (/** @type {Vehicle} */ {orders}) =>
    orders.filter(order => day.stageOf(order, run.end) === "served").map(waitOf);
  const lengthOf = (/** @type {number} */ lane) =>
    (run.routeAt(run.lanes[lane].routes, run.lastSeq) || {length: NaN}).length;
  const lasting = (/** @type {Span[]} */ spans, /** @type {number} */ until) =>
    sum(spans.map(({start, end}) => Math.min(end, until) - start));
  // The ways home may last beyond the run's last event.
  const horizon = run.events[run.lastSeq].kind === "end" ? Infinity : run.end;
  const fleet = day.vehicles.map((vehicle, lane) => ({...vehicle, lane})).slice(-firstAgent);
  fillTable("salesmen", fleet, [
    {heading: "salesman", value: ({lane}) => agents[lane].label},
    {heading: "served", value: ({orders}) => orders.filter(one => one.reached < Infinity).length,
      format: String},
    {heading: "mean wait", value: one => sum(waits(one)) / waits(one).length, format},
    {heading: "distance", value: ({lane}) => lengthOf(lane), format: one => run.withUnit(one)},
    {heading: "driving", value: ({legs}) => lasting(legs, horizon), format},
    {heading: "wasted trips", value: ({wasted}) => wasted.length || NaN, format: String},
    ...(books.length > 0 ? ["wage", "pay", "cost", "refusals"] : []).map(heading => ({heading,
      format: heading === "refusals" ? String : money,
      value: (/** @type {{lane: number}} */ {lane}) => books[lane + firstAgent][heading]})),
    ...["offline", "in the market", "broken down"].map(heading => ({heading, format,
      value: (/** @type {Vehicle} */ {spells}) => lasting(spells[heading], run.end) || NaN})),
  ], ({lane}) => chooseLane(lane));
}
