/* What a day adds to the map: the ways driven and ahead, the orders and the vehicles. */
/* global INK, clearCanvas, drawMarker, element, lastAtMost, strokeRoute */
/* exported DayLayer, SIGNS */
"use strict";

/** With more than these on the map, each salesman's trail is cut short. */
const MOST_TRAIL_LEGS = 80;
/** With more cities than these, served orders and idle pickups are only specks. */
const CROWD = 200;
/** With more agents than these, signs are small, and only the picked one has ways and a load. */
const THRONG = 200;
const MOST_RANGES = 12;
/** A mishap stays large on the map for this share of the day. */
const FRESH = 1 / 50;
const RING = "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z";
const CROSS = "M-5-3l2-2 3 3 3-3 2 2-3 3 3 3-2 2-3-3-3 3-2-2 3-3z";

/**
 * @param {string} shape
 * @param {string} colour
 * @param {string} [outline]
 */
function sign(shape, colour, outline = "#ffffff") {
  return {path: new Path2D(shape), colour, outline};
}

/** @type {Record<string, {path: Path2D, colour: string, outline: string}>} */
const SIGNS = {
  "pickup": sign("M-3-3h6v6h-6z", "#888888", "#888888"),
  "pickup with orders waiting": sign("M-4 4v-5l4-4 4 4v5z", "#f0e442", INK),
  "order to come": sign("M-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0z", "#a9c7e0"),
  "waiting order": sign(RING, "#ffffff", INK),
  "taken, in the colour of its taker": sign(RING, "#0072b2", INK),
  "late order": sign(RING, "#0000", "#cc0000"),
  "missed order": sign(CROSS, "#cc0000"),
  "wasted trip": sign("M-2-6h4l-1 7h-2zM-1.5 2.5h3v3h-3z", "#d55e00"),
  "offline": sign("M-5 5L5-5l1 1L-4 6zM0-6a6 6 0 1 0 .1 0zM0-5a5 5 0 1 1-.1 0z", "#444", "#0000"),
  "broken down": sign("M0-7L7 6H-7zM-1-2v4h2v-4zM-1 3v2h2v-2z", "#cc0000"),
  "in the market": sign("M0-7L7 0 0 7-7 0z", "#f6b44c", "#0000"),
  "lost message": sign("M2-7L-4 1h3L-2 7 4-1H1z", "#e0245e"),
  "radio range": sign("M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z", "#0072b20c", "#0072b2"),
};

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} name
 * @param {{x: number, y: number}} at
 * @param {number} scale
 * @param {string} [colour]
 */
function drawSign(pen, name, at, scale, colour = SIGNS[name].colour) {
  pen.fillStyle = colour;
  pen.strokeStyle = SIGNS[name].outline;
  pen.lineWidth = (SIGNS[name].outline === "#ffffff" ? 0.6 : 1.2) / Math.max(scale, 0.7);
  drawMarker(pen, SIGNS[name].path, at, scale, true);
}

/**
 * Cuts a line in two at a share of its length.
 * @param {{x: number, y: number}[]} spots
 * @param {number} share
 */
function cutLine(spots, share) {
  const steps = spots.slice(1).map(({x, y}, i) => Math.hypot(x - spots[i].x, y - spots[i].y));
  let rest = share * steps.reduce((a, b) => a + b, 0);
  let passed = 0;
  while (passed < steps.length && rest >= steps[passed]) {
    rest -= steps[passed++];
  }
  const [from, to = from] = spots.slice(passed, passed + 2);
  const part = rest / (steps[passed] || 1);
  const at = {x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y)};
  const cut = passed + 1;
  return {at, behind: [...spots.slice(0, cut), at], before: [at, ...spots.slice(cut)]};
}

class DayLayer {
  /**
   * @param {MapView} map
   * @param {Day} day
   */
  constructor(map, day) {
    this.map = map;
    this.day = day;
    /** @type {Order | undefined} The one that stands out. */
    this.chosen = undefined;
    this.isThronged = day.vehicles.length > THRONG;
    this.showLegend();
  }

  /** Of the signs that this day has. */
  showLegend() {
    const {run, orders, vehicles, losses, wasted} = this.day;
    const hasPickups = run.data.cities.some(city => city.isPickup);
    /** @type {Record<string, boolean>} */
    const has = {
      "pickup": hasPickups,
      "pickup with orders waiting": hasPickups,
      "late order": orders.some(order => order.late < Infinity),
      "missed order": orders.some(order => order.missed < Infinity),
      "wasted trip": wasted.length > 0,
      "lost message": losses.length > 0,
      "radio range": run.data.range > 0,
    };
    for (const name of Object.keys(SIGNS)) {
      if (has[name] !== false && vehicles.some(({spells}) => (spells[name] || [0]).length > 0)) {
        const [item, canvas] = [document.createElement("span"), document.createElement("canvas")];
        item.append(canvas, name === "in the market" ? `${name} (others follow the centre)` : name);
        element("legend", HTMLElement).append(item);
        document.body.classList.add(`has-${name.split(" ").pop()}`);
        drawSign(clearCanvas(canvas).pen, name, {x: 8, y: 8}, 1);
      }
    }
  }

  /** @param {number} lane */
  isAtWork(lane) {
    return !this.map.run.data.isLive || this.day.isIn(lane, "on shift", this.map.time);
  }

  /** @param {number} size */
  shrunk(size) {
    return this.isThronged && this.map.view.zoom === 1 ? 0.45 * size : size;
  }

  /**
   * A mishap is drawn larger while it is fresh.
   * @param {number} time
   */
  sizeOf(time) {
    const {run} = this.map;
    return this.shrunk(this.map.time - time < FRESH * (run.end - run.start) ? 1.4 : 0.8);
  }

  /**
   * The sites that he has set out for, after his start. On roads without positions, a leg that is
   * broken off leaves him drawn where it began.
   * @param {number} lane
   */
  sitesOf(lane) {
    const {run: {data}, time} = this.map;
    let site = this.day.vehicles[lane].origin;
    return [site, ...this.day.legsOf(lane, time).map(({city}) =>
      site = city < data.cities.length + data.nodes.length ? city : site)];
  }

  /**
   * His latest leg as the spots behind him and those before him, each with where he is now.
   * @param {number} lane
   */
  track(lane) {
    const {time} = this.map;
    const leg = this.day.legsOf(lane, time).pop();
    const share = !leg ? 0 :
      leg.share * (time < leg.end ? (time - leg.start) / (leg.end - leg.start) : 1);
    return cutLine(this.map.along(this.sitesOf(lane).slice(-2)), share);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} lane
   * @param {Look} look
   */
  drawWays(pen, lane, look) {
    const {map, day} = this;
    const {run, seq} = map;
    if (lane !== map.picked && (this.isThronged || !this.isAtWork(lane))) {
      return;
    }
    const {behind, before} = this.track(lane);
    const sites = this.sitesOf(lane);
    const trail = lane === map.picked ? Infinity : 1 + MOST_TRAIL_LEGS / run.lanes.length;
    const alpha = pen.globalAlpha;
    pen.globalAlpha = 0.4 * alpha;
    strokeRoute(pen, {...look, dash: []},
      map.pathThrough([...map.along(sites.slice(-Math.ceil(trail), -1)), ...behind]));
    pen.globalAlpha = alpha;
    const route = run.routeAt(run.lanes[lane].routes, seq);
    const coming = map.along([...sites.slice(-1), ...route ? route.cities : []]);
    strokeRoute(pen, {...look, dash: [6, 4]}, map.pathThrough([...before, ...coming]));
    const proposal = day.negotiationAt(seq) && run.routeAt(run.lanes[lane].proposals, seq);
    if (proposal && proposal.cities.length > 1) {
      strokeRoute(pen, {...look, dash: [1.5, 3]},
        map.pathThrough(map.along(proposal.cities)));
    }
  }

  /**
   * Around the central authority, and around each salesman unless that would hide the map.
   * @param {CanvasRenderingContext2D} pen
   */
  drawRanges(pen) {
    const {map} = this;
    const {range, firstAgent} = map.run.data;
    const atWork = map.run.lanes.map((_, lane) => lane).filter(lane => this.isAtWork(lane));
    const isFew = map.picked < 0 && (atWork.length <= MOST_RANGES || firstAgent === 0);
    for (const lane of atWork.filter(one => isFew || one === map.picked || one < -firstAgent)) {
      pen.globalAlpha = lane < -firstAgent || !isFew ? 1 : Math.min(0.5, 4 / atWork.length);
      drawSign(pen, "radio range", this.track(lane).at, range * map.scale / 7);
    }
    pen.globalAlpha = 1;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} size
   */
  drawOrders(pen, size) {
    const {map, day} = this;
    const {agents, cities, firstAgent} = map.run.data;
    const stages = day.orders.map(order => day.stageOf(order, map.time));
    const busy = new Set(day.orders.filter((_, i) => stages[i] === "waiting").map(o => o.pickup));
    const each = (/** @type {string} */ stage) => day.orders.filter((_, i) => stages[i] === stage);
    // Small squares are far quicker to draw than markers.
    const dot = (/** @type {number} */ city, /** @type {number} */ side) =>
      pen.fillRect(map.spots[city].x - side / 2, map.spots[city].y - side / 2, side, side);
    const isCrowded = cities.length > CROWD;
    pen.fillStyle = SIGNS["order to come"].colour;
    each("unknown").forEach(({city}) =>
      isCrowded ? dot(city, 1.5) : drawSign(pen, "order to come", map.spots[city], 1.3 * size));
    pen.fillStyle = "#cccccc";
    for (const {salesman, city} of each("served")) {
      if (isCrowded) {
        dot(city, 1.5);
      } else {
        pen.fillStyle = agents[salesman - firstAgent].colour;
        drawMarker(pen, map.markers[salesman - firstAgent], map.spots[city], 0.7 * size);
      }
    }
    pen.fillStyle = SIGNS.pickup.outline;
    cities.forEach(({isPickup}, city) => isPickup && !busy.has(city) &&
      (isCrowded ? dot(city, this.shrunk(3)) :
        drawSign(pen, "pickup", map.spots[city], 1.2 * size)));
    busy.forEach(city => city !== undefined &&
      drawSign(pen, "pickup with orders waiting", map.spots[city],
        this.shrunk(Math.max(1.5 * size, 1.1))));
    for (const {city, salesman, taken} of [...each("waiting"), ...each("taken")]) {
      drawSign(pen, "waiting order", map.spots[city], this.shrunk(Math.max(size, 0.8)),
        taken <= map.time ? agents[salesman - firstAgent].colour : undefined);
    }
    day.orders.filter(({late}) => late < map.time).forEach(({city}) =>
      drawSign(pen, "late order", map.spots[city],
        this.shrunk(Math.max(1.8 * size, 1.2))));
    each("missed").forEach(({city, missed}) =>
      drawSign(pen, "missed order", map.spots[city], this.sizeOf(missed)));
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} size
   */
  drawGround(pen, size) {
    const {map, day, chosen} = this;
    const {lineWidth} = pen;
    if (map.run.data.range > 0) {
      this.drawRanges(pen);
    }
    pen.lineWidth = lineWidth;
    map.eachSalesman(pen, (lane, look) => this.drawWays(pen, lane, look));
    this.drawOrders(pen, size);
    for (const trip of day.wasted.filter(one => one.time <= map.time)) {
      const {x, y} = map.spots[trip.city];
      drawSign(pen, "wasted trip", {x: x - 7, y: y - 5}, this.sizeOf(trip.time));
    }
    for (const city of chosen ? [chosen.city, chosen.pickup] : []) {
      if (city !== undefined) {
        drawSign(pen, "waiting order", map.spots[city], 3.5, "transparent");
      }
    }
  }

  /** The lanes of those who have lost a message within the last minute. */
  losers() {
    const [{losses}, {time}] = [this.day, this.map];
    const [first, last] = [time - 60e9, time].map(at => lastAtMost(losses, at, one => one.start));
    return new Set(losses.slice(first + 1, last + 1).map(loss => loss.lane));
  }

  /**
   * The central authority stands at the depot.
   * @param {CanvasRenderingContext2D} pen
   */
  drawVehicles(pen) {
    const {map, day} = this;
    const {agents, firstAgent, isLive} = map.run.data;
    const losers = this.losers();
    const size = this.shrunk(agents.length > 30 ? 1.4 : 2);
    agents.forEach((look, lane) => {
      if (!this.isAtWork(lane) && !day.isIn(lane, "broken down", map.time)) {
        return;
      }
      const {at} = this.track(lane);
      const drawIf = (/** @type {string} */ spell, /** @type {number} */ scale) =>
        day.isIn(lane, spell, map.time) && drawSign(pen, spell, at, scale);
      pen.globalAlpha = map.picked < 0 || map.picked === lane || lane < -firstAgent ? 1 : 0.15;
      drawIf("in the market", size);
      if (lane >= -firstAgent && this.isAtWork(lane)) {
        [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [look.colour, "#ffffff", 0.8];
        drawMarker(pen, map.markers[lane], at, size, true);
      }
      if (this.isAtWork(lane)) {
        drawIf("offline", size);
      }
      for (const {start} of day.vehicles[lane].spells["broken down"]) {
        drawIf("broken down", this.sizeOf(start));
      }
      if (losers.has(lane)) {
        drawSign(pen, "lost message", {x: at.x - 5 * size, y: at.y + 3 * size}, 1);
      }
      const load = day.vehicles[lane].orders.filter(one => day.stageOf(one, map.time) === "taken");
      if (isLive && load.length > 0 && (!this.isThronged || lane === map.picked)) {
        [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [INK, "#ffffff", 3];
        pen.strokeText(`×${load.length}`, at.x + 4 * size, at.y + 4 * size);
        pen.fillText(`×${load.length}`, at.x + 4 * size, at.y + 4 * size);
      }
    });
    pen.globalAlpha = 1;
    if (map.picked >= 0) {
      this.pointOut(pen, this.track(map.picked).at);
    }
  }

  /**
   * Cross hairs over the whole map, which lead the eye to a ring.
   * @param {CanvasRenderingContext2D} pen
   * @param {{x: number, y: number}} at
   */
  pointOut(pen, {x, y}) {
    const [radius, far] = [16, 1e5];
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    for (const [east, south] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) {
      path.moveTo(x + radius * east, y + radius * south);
      path.lineTo(x + far * east, y + far * south);
    }
    [pen.strokeStyle, pen.lineWidth] = [INK, 1];
    pen.stroke(path);
  }
}
