/* What the views share: finding elements, and drawing at the screen's own resolution. */
/* exported INK, FAINT, element, setText, clearCanvas, drawMarker, strokeRoute, roundTicks */
"use strict";

const INK = "#222222";
const FAINT = "#555555";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no #${id}`);
  }
  return found;
}

/**
 * Leaves unchanged text alone, which spares the browser a layout.
 * @param {Element} target
 * @param {string} text
 */
function setText(target, text) {
  if (target.textContent !== text) {
    target.textContent = text;
  }
}

/**
 * A blank canvas, to be drawn on in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLElement} [model] Whose size it takes.
 */
function clearCanvas(canvas, model = canvas) {
  const {clientWidth: width, clientHeight: height} = model;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "11px system-ui, Helvetica, Arial, sans-serif";
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  return {pen, width, height};
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Path2D} marker
 * @param {{x: number, y: number}} at
 * @param {number} scale
 * @param {boolean} [outlined]
 */
function drawMarker(pen, marker, at, scale, outlined = false) {
  pen.save();
  pen.transform(scale, 0, 0, scale, at.x, at.y);
  pen.fill(marker);
  if (outlined) {
    pen.stroke(marker);
  }
  pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Look} look
 * @param {Path2D} path
 */
function strokeRoute(pen, look, path) {
  pen.strokeStyle = look.colour;
  pen.setLineDash(look.dash);
  pen.stroke(path);
  pen.setLineDash([]);
}

/**
 * At most about `count` round numbers in a range that is not empty.
 * @param {number} least
 * @param {number} most
 * @param {number} count
 * @param {number[]} [steps] Those to prefer, rising.
 */
function roundTicks(least, most, count, steps = []) {
  const rough = (most - least) / Math.max(1, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = steps.find(one => one >= rough) ||
    power * ([1, 2, 5].find(digit => digit * power >= rough) || 10);
  const first = Math.ceil(least / step);
  const length = Math.floor(most / step) - first + 1;
  return {step, values: Array.from({length}, (_, i) => (first + i) * step)};
}
