/* The routes on the map. It is drawn again only when the plan changes. */
/* global INK, FAINT, clearCanvas, drawMarker, strokeRoute */
/* exported MapView */
"use strict";

const MAP_INSET = 16;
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
    /** The lane whose route stands out, or -1. */
    this.picked = -1;
    /** @type {{x: number, y: number}[]} */
    this.spots = [];
    this.scale = 1;
    canvas.addEventListener("pointermove", event => this.nameCityAt(event.offsetX, event.offsetY));
  }

  /** @param {number} seq */
  show(seq) {
    const plan = this.run.planAt(seq);
    if (plan !== this.plan) {
      this.plan = plan;
      this.draw();
    }
  }

  /** @param {number} lane */
  pick(lane) {
    this.picked = lane;
    this.draw();
  }

  draw() {
    const {data} = this.run;
    const {pen, width, height} = clearCanvas(this.canvas);
    const scale = Math.min((width - 2 * MAP_INSET) / Math.max(data.width, 1e-9),
      (height - 2 * MAP_INSET) / Math.max(data.height, 1e-9));
    this.scale = scale;
    this.spots = data.cities.map(city => ({
      x: width / 2 + scale * (city.x - data.width / 2),
      y: height / 2 + scale * (city.y - data.height / 2),
    }));
    const size = Math.max(0.25, Math.min(1.1, height / Math.sqrt(data.cities.length) / 45));
    this.drawRoutes(pen, size);
    this.drawRings(pen, size);
    if (data.cities.length <= MOST_NAMED_CITIES) {
      this.drawNames(pen, width);
    }
    pen.fillStyle = "#ffffff";
    pen.strokeStyle = data.depot.colour;
    pen.lineWidth = 1;
    drawMarker(pen, new Path2D(data.depot.marker), this.spots[0], 1.2, true);
  }

  /**
   * A leg that is shorter round the back of the Earth runs off both sides of the map.
   * @param {{x: number, y: number}[]} stops Without the depot.
   */
  pathThrough(stops) {
    const girth = this.run.data.girth * this.scale;
    const path = new Path2D();
    let from = this.spots[0];
    path.moveTo(from.x, from.y);
    // Going back over a lone city's line would fill the gaps of its dashes.
    for (const to of stops.length > 1 ? stops.concat(from) : stops) {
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
    pen.lineWidth = 0.6 + size;
    this.run.lanes.forEach((lane, i) => {
      const route = this.run.routeAt(lane, this.plan.seq);
      if (route) {
        const look = this.run.data.agents[i];
        const stops = route.cities.map(city => this.spots[city]);
        pen.globalAlpha = this.picked < 0 || this.picked === i ? 1 : 0.15;
        strokeRoute(pen, look, this.pathThrough(stops));
        pen.fillStyle = look.colour;
        stops.forEach(stop => drawMarker(pen, this.markers[i], stop, size));
      }
    });
    pen.globalAlpha = 1;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} size
   */
  drawRings(pen, size) {
    const trade = this.run.trades[this.run.tradeAt(this.plan.seq)];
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
    this.run.data.cities.forEach(({name}, city) => {
      const {x, y} = this.spots[city];
      const length = pen.measureText(name).width;
      const place = [x + 8, x - 8 - length]
        .map(left => ({left, right: left + length, y: y - 7}))
        .find(box => box.left >= 0 && box.right <= width && !taken.some(other =>
          box.left < other.right && other.left < box.right && Math.abs(box.y - other.y) < 10));
      if (place) {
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
    this.canvas.title = this.run.data.cities
      .filter((_, city) => Math.hypot(this.spots[city].x - x, this.spots[city].y - y) < 8)
      .map(city => city.name).slice(0, 8).join("\n");
  }
}
