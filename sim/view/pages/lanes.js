/* The lanes and the score, over one window of time. They are drawn again only when the window
 * changes; playing moves two elements over them. What falls on one pixel is drawn once. */
/* global INK, FAINT, SIGNS, clearCanvas, drawMarker, element, formatTime, lastAtMost */
/* global roundTicks, setText */
/* exported LanesView */
"use strict";

const GUTTER = 98;
const RIGHT_MARGIN = 14;
const AXIS_HEIGHT = 22;
const MOST_ARROWS = 1500;
const MOST_LOSSES = 150;
const NARROWEST_WINDOW = 100;
const CALL_COLOUR = "#a9c7de";
const CRITICAL_COLOUR = "#8a2be2"; // no salesman has it
const TRIP_COLOUR = "#e6e2d3";
const LOADED_COLOUR = "#b8ad80";
const GRID_COLOUR = "#e4e4e4";

class LanesView {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.lanes = element("lanes", HTMLCanvasElement);
    this.totals = element("totals", HTMLCanvasElement);
    this.future = element("future", HTMLElement);
    this.spot = element("spot", HTMLElement);
    this.series = run.series();
    this.whole = Math.max(run.end - run.start, NARROWEST_WINDOW);
    this.from = run.start;
    this.span = this.whole;
    this.width = 1;
    const count = run.lanes.length;
    this.laneHeight = Math.max(Math.min(14, 440 / count), Math.min(70, 180 / count));
    this.lanes.style.height = `${Math.ceil(count * this.laneHeight)}px`;
  }

  /** @param {number} time */
  xOf(time) {
    return GUTTER + (time - this.from) / this.span * this.width;
  }

  /** @param {number} x */
  timeOf(x) {
    return this.from + Math.max(0, Math.min(1, (x - GUTTER) / this.width)) * this.span;
  }

  /** @param {number} lane */
  yOf(lane) {
    return (lane + 0.5) * this.laneHeight;
  }

  /**
   * @param {number} from
   * @param {number} span
   */
  setWindow(from, span) {
    const {start} = this.run;
    this.span = Math.max(NARROWEST_WINDOW, Math.min(this.whole, span));
    this.from = Math.max(start, Math.min(start + this.whole - this.span, from));
    this.draw();
  }

  /**
   * @param {number} factor Above 1 to zoom in.
   * @param {number} time What stays in place.
   */
  zoom(factor, time) {
    const least = Math.max(NARROWEST_WINDOW, this.whole * 1e-12);
    const span = Math.max(least, Math.min(this.whole, this.span / factor));
    this.setWindow(time - (time - this.from) * span / this.span, span);
  }

  /**
   * Turns the page if the time is outside the window.
   * @param {number} time
   * @param {number} seq
   */
  show(time, seq) {
    if (time < this.from || time > this.from + this.span) {
      this.setWindow(time - this.span * (time < this.from ? 0.9 : 0.1), this.span);
    }
    const event = this.run.events[seq];
    this.future.style.transform = `translateX(${this.xOf(time)}px)`;
    this.spot.hidden = event.lane < 0 || event.time !== time;
    this.spot.style.transform = `translate(${this.xOf(time)}px, ${this.yOf(event.lane)}px)`;
  }

  /** A label needs more digits, the further the window is zoomed in. */
  tickRoom() {
    return Math.max(80, 9 * formatTime(this.from, this.span / 10, this.from + this.span).length);
  }

  /**
   * A broadcast's arrow is short, and points up.
   * @param {Arrow} arrow
   */
  endsOf({start, end, from, to}) {
    return [this.xOf(start), this.yOf(from), this.xOf(end), this.yOf(to === from ? to - 0.5 : to)];
  }

  /**
   * The message whose arrow passes nearest to a point, within a few pixels.
   * @param {number} x
   * @param {number} y
   */
  arrowAt(x, y) {
    const arrows = this.visible(this.run.messages);
    let [nearest, label] = [5, ""];
    for (const arrow of arrows.length <= MOST_ARROWS ? arrows : []) {
      const [x0, y0, x1, y1] = this.endsOf(arrow);
      const [dx, dy] = [x1 - x0, y1 - y0];
      const share = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)));
      const distance = Math.hypot(x0 + share * dx - x, y0 + share * dy - y);
      if (distance < nearest) {
        [nearest, label] = [distance, arrow.label];
      }
    }
    return label;
  }

  draw() {
    this.width = Math.max(1, this.lanes.clientWidth - GUTTER - RIGHT_MARGIN);
    const ticks = roundTicks(this.from, this.from + this.span, this.width / this.tickRoom(),
      this.span >= 120e9 ? [1, 2, 5, 10, 15, 30, 60, 120, 360].map(count => count * 60e9) : []);
    this.drawLanes(ticks.values);
    this.drawTotals(ticks);
  }

  /**
   * Those that reach into the window.
   * @template {{start: number, end: number}} T
   * @param {T[]} items In order of both their starts and their ends.
   */
  visible(items) {
    return items.slice(lastAtMost(items, this.from - 1, item => item.end) + 1,
      lastAtMost(items, this.from + this.span, item => item.start) + 1);
  }

  /**
   * Draws the grid, and keeps what follows off the labels.
   * @param {CanvasRenderingContext2D} pen
   * @param {number[]} ticks
   * @param {number} height
   */
  openWindow(pen, ticks, height) {
    pen.fillStyle = GRID_COLOUR;
    ticks.forEach(tick => pen.fillRect(Math.round(this.xOf(tick)), 0, 1, height));
    pen.beginPath();
    pen.rect(GUTTER - 4, 0, this.width + 8, height);
    pen.clip();
  }

  /** @param {number[]} ticks */
  drawLanes(ticks) {
    const {run, laneHeight} = this;
    const {pen, height} = clearCanvas(this.lanes);
    const stride = laneHeight >= 12 ? 1 : Math.ceil(18 / laneHeight);
    for (let lane = 0; lane < run.lanes.length; lane += stride) {
      pen.fillStyle = INK;
      const y = Math.max(6, Math.min(height - 6, this.yOf(lane)));
      pen.fillText(run.data.agents[lane].name, 0, y, GUTTER - 8);
      pen.fillStyle = GRID_COLOUR;
      pen.fillRect(GUTTER, Math.round(this.yOf(lane)), this.width, 1);
    }
    this.openWindow(pen, ticks, height);
    const bar = Math.min(20, laneHeight * 0.7);
    run.lanes.forEach((lane, i) => {
      if (run.day) {
        this.drawVehicle(pen, run.day.vehicles[i], this.yOf(i), bar * 1.25);
      }
      this.drawSpans(pen, lane.calls, this.yOf(i), bar * 0.7, CALL_COLOUR);
      this.drawSpans(pen, lane.critical, this.yOf(i), bar, CRITICAL_COLOUR);
    });
    const messages = this.visible(run.messages);
    const drawn = messages.length <= MOST_ARROWS;
    if (drawn) {
      pen.globalAlpha = Math.max(0.15, Math.min(0.7, this.width / 10 / messages.length));
      this.drawArrows(pen, messages, INK, 0.8);
      pen.globalAlpha = Math.min(1, 2.5 * pen.globalAlpha);
      this.drawArrows(pen, this.visible(run.criticalMessages), CRITICAL_COLOUR, 1.5);
    }
    const losses = run.day ? this.visible(run.day.losses) : [];
    pen.globalAlpha = 1;
    pen.fillStyle = SIGNS["lost message"].colour;
    for (const {start, lane} of losses.length <= MOST_LOSSES ? losses : []) {
      drawMarker(pen, SIGNS["lost message"].path, {x: this.xOf(start), y: this.yOf(lane)}, 0.6);
    }
    const path = run.data.isLive ? "" : "The critical path is the chain of causes that set " +
      `${run.day ? "a negotiation's" : "the run's"} duration. `;
    const arrows = drawn ? "Arrows are messages: point at one to read it. " :
      `Zoom in to see these ${messages.length} messages as arrows. `;
    setText(element("lanes-note", HTMLElement), path + (run.messages.length > 0 ? arrows : "") +
      (losses.length > MOST_LOSSES ? "Zoom in to see who lost messages." : ""));
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Vehicle} vehicle
   * @param {number} y
   * @param {number} height
   */
  drawVehicle(pen, {legs, spells}, y, height) {
    const unnamed = (/** @type {string} */ name) => spells[name].map(one => ({...one, label: ""}));
    this.drawSpans(pen, unnamed("on shift"), y, Math.min(2, height), "#999999");
    this.drawSpans(pen, legs.filter(leg => leg.carried === 0), y, height, TRIP_COLOUR);
    this.drawSpans(pen, legs.filter(leg => leg.carried > 0), y, height, LOADED_COLOUR);
    const strip = Math.max(1, height / 4);
    this.drawSpans(pen, unnamed("offline"), y - height / 2, strip, SIGNS.offline.colour);
    this.drawSpans(pen, unnamed("in the market"), y + height / 2, strip,
      SIGNS["in the market"].colour);
    this.drawSpans(pen, spells["broken down"], y, height, "#f3c1c1");
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Span[]} spans
   * @param {number} y
   * @param {number} height
   * @param {string} colour
   */
  drawSpans(pen, spans, y, height, colour) {
    let painted = -Infinity;
    pen.fillStyle = colour;
    for (const span of this.visible(spans)) {
      const left = Math.max(GUTTER, painted, this.xOf(span.start));
      const right = Math.min(GUTTER + this.width, this.xOf(span.end));
      if (right > painted) {
        const width = Math.max(1, right - left);
        pen.fillRect(left, y - height / 2, width > 4 ? width - 1 : width, height);
        painted = left + width;
        if (width > 8 * span.label.length && height >= 11) {
          pen.fillStyle = colour === CRITICAL_COLOUR ? "#ffffff" : INK;
          pen.fillText(span.label, left + 4, y);
          pen.fillStyle = colour;
        }
      }
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Arrow[]} arrows
   * @param {string} colour
   * @param {number} width
   */
  drawArrows(pen, arrows, colour, width) {
    const head = Math.min(7, this.laneHeight / 3 + 1);
    pen.strokeStyle = pen.fillStyle = colour;
    pen.lineWidth = width;
    for (const arrow of arrows) {
      const [x0, y0, x1, y1] = this.endsOf(arrow);
      const angle = Math.atan2(y1 - y0, x1 - x0);
      pen.beginPath();
      pen.moveTo(x0, y0);
      pen.lineTo(x1, y1);
      pen.stroke();
      pen.beginPath();
      pen.moveTo(x1, y1);
      for (const side of [angle - 0.4, angle + 0.4]) {
        pen.lineTo(x1 - head * Math.cos(side), y1 - head * Math.sin(side));
      }
      pen.fill();
    }
  }

  /** @param {{step: number, values: number[]}} ticks */
  drawTotals(ticks) {
    const {pen, width, height} = clearCanvas(this.totals);
    const foot = height - AXIS_HEIGHT;
    const until = this.from + this.span;
    pen.fillStyle = FAINT;
    pen.fillText("virtual time", 0, foot + 13);
    pen.fillRect(GUTTER, foot, this.width, 1);
    for (const tick of ticks.values) {
      const label = formatTime(tick, ticks.step, until);
      const length = pen.measureText(label).width;
      pen.fillText(label, Math.min(width - length, this.xOf(tick) - length / 2), foot + 13);
    }
    const [first, last] = [this.from - 1, until]
      .map(time => Math.max(0, lastAtMost(this.series.points, time, point => point.time)));
    const points = this.series.points.slice(first, last + 1);
    const yOf = this.drawTotalAxis(pen, points.map(point => point.value), foot);
    this.openWindow(pen, ticks.values, foot);
    pen.beginPath();
    points.forEach((point, i) => {
      const x = Math.max(GUTTER, this.xOf(point.time));
      pen.lineTo(x, yOf(points[Math.max(0, i - 1)].value));
      pen.lineTo(x, yOf(point.value));
    });
    pen.lineTo(GUTTER + this.width, yOf(points[points.length - 1].value));
    pen.strokeStyle = "#0072b2";
    pen.lineWidth = 2;
    pen.stroke();
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number[]} totals
   * @param {number} foot
   * @returns {(total: number) => number} Where a total goes.
   */
  drawTotalAxis(pen, totals, foot) {
    const highest = totals.reduce((a, b) => Math.max(a, b));
    const lowest = totals.reduce((a, b) => Math.min(a, b));
    const margin = Math.max((highest - lowest) * 0.08, Math.abs(highest) * 1e-3) || 1;
    const [least, most] = [lowest - margin, highest + margin];
    const yOf = (/** @type {number} */ total) =>
      foot - (total - least) / (most - least) * (foot - 24);
    pen.fillStyle = INK;
    pen.fillText(this.series.label, 0, 12);
    pen.textAlign = "right";
    const {values} = roundTicks(least, most, 5);
    for (const value of this.run.day ? values.filter(Number.isInteger) : values) {
      pen.fillStyle = FAINT;
      pen.fillText(String(Number(value.toPrecision(8))), GUTTER - 8, yOf(value), GUTTER - 8);
      pen.fillStyle = GRID_COLOUR;
      pen.fillRect(GUTTER, Math.round(yOf(value)), this.width, 1);
    }
    return yOf;
  }
}
