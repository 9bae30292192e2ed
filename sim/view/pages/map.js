/* The streets and routes on the map. It is redrawn only when the plan changes, or a day goes on. */
/* global DayLayer, INK, FAINT, clearCanvas, drawMarker, strokeRoute */
/* exported MapView */
"use strict";

const MAP_INSET = 16;
const NODE_UNIT = 1e-5;
const MOST_RINGS = 40;
const MOST_NAMED_CITIES = 60;

class MapView {
  /**
   * @param {Run} run
   * @param {HTMLCanvasElement} canvas
   */
  constructor(run, canvas) {
    this.run = run;
    this.canvas = canvas;
    this.markers = run.data.agents.map(look => new Path2D(look.marker));
    this.plan = run.planAt(0);
    this.time = 0;
    this.seq = 0;
    /** The lane whose route stands out, or -1. */
    this.picked = -1;
    /** @type {{x: number, y: number}[]} */
    this.spots = [];
    this.scale = 1;
    /** Where the layout's origin is on the canvas. */
    this.corner = {x: 0, y: 0};
    /** The streets as they were last drawn, which is too slow to do for every frame. */
    this.backdrop = {view: "", canvas: document.createElement("canvas")};
    /** How much it is enlarged, and the place in the middle. */
    this.view = this.wholeView();
    this.layer = run.day && new DayLayer(this, run.day);
    canvas.addEventListener("pointermove", event => this.nameCityAt(event.offsetX, event.offsetY));
    canvas.addEventListener("dblclick", event => this.zoomAt(event.offsetX, event.offsetY));
  }

  wholeView() {
    return {zoom: 1, x: this.run.data.width / 2, y: this.run.data.height / 2};
  }

  /**
   * Enlarges the map around a point, or the third time shows all of it again.
   * @param {number} x
   * @param {number} y
   */
  zoomAt(x, y) {
    const {view, scale, canvas} = this;
    const factor = this.run.data.nodes.length > 0 ? 4 : 2;
    this.view = view.zoom > factor ? this.wholeView() : {
      zoom: factor * view.zoom,
      x: view.x + (x - canvas.clientWidth / 2) / scale,
      y: view.y + (y - canvas.clientHeight / 2) / scale,
    };
    this.draw();
  }

  /**
   * @param {number} time
   * @param {number} seq
   */
  show(time, seq) {
    const plan = this.run.planAt(seq);
    const changed = plan !== this.plan || this.run.day;
    [this.plan, this.time, this.seq] = [plan, time, seq];
    if (changed) {
      this.draw();
    }
  }

  /** @param {number} lane */
  pick(lane) {
    this.picked = lane + this.run.data.firstAgent < 0 ? -1 : lane;
    this.draw();
  }

  draw() {
    const {data} = this.run;
    const {pen, width, height} = clearCanvas(this.canvas);
    const scale = this.view.zoom * Math.min((width - 2 * MAP_INSET) / Math.max(data.width, 1e-9),
      (height - 2 * MAP_INSET) / Math.max(data.height, 1e-9));
    this.scale = scale;
    this.corner = {x: width / 2 - scale * this.view.x, y: height / 2 - scale * this.view.y};
    this.spots = data.cities.map(({x, y}) => this.spotAt(x, y));
    if (data.nodes.length > 0 && width * height > 0) {
      this.drawStreets(pen, width, height);
    }
    const size = Math.max(0.25, Math.min(1.1, height / Math.sqrt(data.cities.length) / 45));
    pen.lineWidth = 0.6 + size;
    if (this.layer) {
      this.layer.drawGround(pen, size);
    } else {
      this.drawRoutes(pen, size);
      this.drawRings(pen, size);
    }
    if (data.cities.length <= MOST_NAMED_CITIES) {
      this.drawNames(pen, width);
    }
    pen.fillStyle = "#ffffff";
    pen.strokeStyle = data.depot.colour;
    pen.lineWidth = 1;
    drawMarker(pen, new Path2D(data.depot.marker), this.spots[0], 1.2, true);
    if (this.layer) {
      this.layer.drawVehicles(pen);
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  spotAt(x, y) {
    return {x: this.corner.x + this.scale * x, y: this.corner.y + this.scale * y};
  }

  /** @param {number} node */
  spotOfNode(node) {
    const row = this.run.data.nodes[node];
    return this.spotAt(NODE_UNIT * row[0], NODE_UNIT * row[1]);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} width
   * @param {number} height
   */
  drawStreets(pen, width, height) {
    const view = JSON.stringify([this.view, this.canvas.width, this.canvas.height]);
    const {canvas} = this.backdrop;
    if (view !== this.backdrop.view) {
      this.backdrop.view = view;
      const back = clearCanvas(canvas, this.canvas).pen;
      back.strokeStyle = "#d8d8d8";
      this.run.data.nodes.forEach((row, node) => row.slice(2).forEach(step =>
        back.stroke(this.pathThrough([this.spotOfNode(node), this.spotOfNode(node + step)]))));
    }
    pen.drawImage(canvas, 0, 0, width, height);
  }

  /**
   * The spots on the way through some sites. A node that has no position is left out.
   * @param {number[]} sites
   */
  along(sites) {
    const {cities, nodes, ways} = this.run.data;
    const nodeOf = (/** @type {number} */ site) =>
      cities[site] ? Number(cities[site].node) : site - cities.length;
    const spots = [];
    for (const [i, site] of sites.entries()) {
      if (i > 0 && nodes.length > 0) {
        let node = nodeOf(sites[i - 1]);
        for (const exit of (ways[`${node} ${nodeOf(site)}`] || "").match(/\+*\d/g) || []) {
          node += nodes[node][2 + 10 * (exit.length - 1) + Number(exit.slice(-1))];
          spots.push(this.spotOfNode(node));
        }
      }
      if (cities[site] || nodes.length > 0) {
        spots.push(this.spots[site] || this.spotOfNode(nodeOf(site)));
      }
    }
    return spots;
  }

  /**
   * A leg that is shorter round the back of the Earth runs off both sides of the map.
   * @param {{x: number, y: number}[]} stops
   */
  pathThrough([from, ...stops]) {
    const girth = this.run.data.girth * this.scale;
    const path = new Path2D();
    path.moveTo(from.x, from.y);
    for (const to of stops) {
      if (girth > 0 && Math.abs(to.x - from.x) > girth / 2) {
        const shift = Math.sign(to.x - from.x) * girth;
        path.lineTo(to.x - shift, to.y);
        path.moveTo(from.x + shift, from.y);
      }
      path.lineTo(to.x, to.y);
      from = to;
    }
    return path;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} size
   */
  drawRoutes(pen, size) {
    const {fromDepot, toDepot, nodes} = this.run.data;
    this.eachSalesman(pen, (lane, look) => {
      const route = this.run.routeAt(this.run.lanes[lane].routes, this.plan.seq);
      const stops = route ? route.cities : [];
      // Going back over a lone city's line would fill the gaps of its dashes.
      const isLone = fromDepot && stops.length === 1 && nodes.length === 0;
      const sites = [...fromDepot ? [0] : [], ...stops, ...toDepot && !isLone ? [0] : []];
      strokeRoute(pen, look, this.pathThrough(this.along(sites)));
      stops.forEach((city, i) => drawMarker(pen, this.markers[lane], this.spots[city],
        i === 0 && !fromDepot ? 1.7 * size : size));
    });
  }

  /**
   * Sets his colour, and fades him if another is picked.
   * @param {CanvasRenderingContext2D} pen
   * @param {(lane: number, look: Look) => void} draw
   */
  eachSalesman(pen, draw) {
    const {agents, firstAgent} = this.run.data;
    for (let lane = -firstAgent; lane < agents.length; lane++) {
      pen.globalAlpha = this.picked < 0 || this.picked === lane ? 1 : 0.15;
      pen.fillStyle = agents[lane].colour;
      draw(lane, agents[lane]);
    }
    pen.globalAlpha = 1;
  }

  /** Whether each city is on the map yet. */
  knownCities() {
    const {day, data} = this.run;
    const known = data.cities.map((city, i) =>
      !day || i === 0 || city.isPickup || (city.startOf !== undefined && !data.isLive));
    for (const order of day ? day.orders : []) {
      known[order.city] = order.placed <= this.time;
    }
    return known;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} size
   */
  drawRings(pen, size) {
    const trade = this.run.tradeAt(this.plan.seq);
    pen.strokeStyle = INK;
    pen.lineWidth = Math.min(1, size);
    for (const city of trade && trade.moved.length <= MOST_RINGS ? trade.moved : []) {
      pen.beginPath();
      pen.arc(this.spots[city].x, this.spots[city].y, 7.5 * size, 0, 2 * Math.PI);
      pen.stroke();
    }
  }

  /**
   * A name that would cover a city or another name is left to the tooltip.
   * @param {CanvasRenderingContext2D} pen
   * @param {number} width
   */
  drawNames(pen, width) {
    const taken = this.spots.map(({x, y}) => ({left: x - 3, right: x + 3, y}));
    pen.fillStyle = FAINT;
    pen.strokeStyle = "#ffffffc0";
    pen.lineWidth = 3;
    const known = this.knownCities();
    this.run.data.cities.forEach(({name}, city) => {
      const {x, y} = this.spots[city];
      const length = pen.measureText(name).width;
      const place = [x + 8, x - 8 - length]
        .map(left => ({left, right: left + length, y: y - 7}))
        .find(box => box.left >= 0 && box.right <= width && !taken.some(other =>
          box.left < other.right && other.left < box.right && Math.abs(box.y - other.y) < 10));
      if (place && known[city]) {
        taken.push(place);
        pen.strokeText(name, place.left, place.y);
        pen.fillText(name, place.left, place.y);
      }
    });
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  nameCityAt(x, y) {
    const known = this.knownCities();
    this.canvas.title = this.run.data.cities
      .filter((_, city) =>
        known[city] && Math.hypot(this.spots[city].x - x, this.spots[city].y - y) < 8)
      .map(city => city.name).slice(0, 8).join("\n");
  }
}
