/* The routes on the map. It is drawn again only when the plan changes, or a day goes on. */
/* global DayLayer, INK, FAINT, clearCanvas, drawMarker, strokeRoute */
/* exported MapView */
"use strict";

const MAP_INSET = 16;
const MOST_ZOOM = 4;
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
   * Enlarges the map around a point, or past the greatest zoom shows all of it again.
   * @param {number} x
   * @param {number} y
   */
  zoomAt(x, y) {
    const {view, scale, canvas} = this;
    this.view = view.zoom >= MOST_ZOOM ? this.wholeView() : {
      zoom: 2 * view.zoom,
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
    this.spots = data.cities.map(city => ({
      x: width / 2 + scale * (city.x - this.view.x),
      y: height / 2 + scale * (city.y - this.view.y),
    }));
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
    const {fromDepot, toDepot} = this.run.data;
    this.eachSalesman(pen, (lane, look) => {
      const route = this.run.routeAt(this.run.lanes[lane].routes, this.plan.seq);
      const stops = (route ? route.cities : []).map(city => this.spots[city]);
      const depot = this.spots.slice(0, 1);
      // Going back over a lone city's line would fill the gaps of its dashes.
      const back = toDepot && !(fromDepot && stops.length === 1) ? depot : [];
      strokeRoute(pen, look, this.pathThrough([...fromDepot ? depot : [], ...stops, ...back]));
      stops.forEach((stop, i) =>
        drawMarker(pen, this.markers[lane], stop, i === 0 && !fromDepot ? 1.7 * size : size));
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
