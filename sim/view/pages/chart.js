/* One agent's statechart, with his present state lit. The states stand in a column; arrows that
 * lead down pass on the right, and those that lead up on the left. */
/* global element, setText */
/* exported ChartPanel, addShape */
"use strict";

const STATE_WIDTH = 150;
const STATE_HEIGHT = 22;
const STATE_PITCH = 34;
const CHART_WIDTH = 400;

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function addShape(parent, tag, attributes, text = "") {
  const shape = document.createElementNS(parent.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, String(value)));
  shape.textContent = text;
  return parent.appendChild(shape);
}

/** @param {Transition} row */
function describeRow({signal, guard, action}) {
  return [signal && `'${signal}'`, guard && `[${guard}]`, action && `/ ${action}`]
    .filter(Boolean).join(" ") || "when free";
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} count Of the states.
 */
function arcBetween(from, to, count) {
  const side = to >= from ? 1 : -1;
  const x = CHART_WIDTH / 2 + side * STATE_WIDTH / 2;
  const y0 = (from + 0.5) * STATE_PITCH + (to > from ? 6 : -6);
  const y1 = (to + 0.5) * STATE_PITCH + (to > from ? -6 : 6);
  const bend = x + side * (from === to ? 24 : 22 + 125 * Math.abs(to - from) / count);
  return `M${x} ${y0}C${bend} ${y0} ${bend} ${y1} ${x + side * 2} ${y1}`;
}

class ChartPanel {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.drawing = /** @type {Element} */ (document.getElementById("chart-body"));
    this.lane = 0;
    /** @type {Chart | undefined} */
    this.chart = undefined;
    const first = -run.data.firstAgent;
    this.charts = [run.data.authorityChart || this.chartFromLog(0, first),
      run.data.salesmanChart || this.chartFromLog(first, run.lanes.length)];
  }

  /**
   * For a mechanism that the program lacked: the states and steps that these lanes show.
   * @param {number} from
   * @param {number} to
   * @returns {Chart}
   */
  chartFromLog(from, to) {
    const histories = this.run.lanes.slice(from, to)
      .map(lane => lane.events.map(seq => this.run.events[seq].state).filter(Boolean));
    const states = [...new Set(histories.flat())];
    const steps = new Set(histories.flatMap(history => history.slice(1).map((state, i) =>
      states.indexOf(history[i]) * states.length + states.indexOf(state))));
    const transitions = [...steps].map(step => ({
      from: Math.floor(step / states.length),
      to: step % states.length,
      signal: "",
      guard: "as logged",
      action: "",
    }));
    return {states, transitions: transitions.filter(row => row.from !== row.to)};
  }

  /** @param {Chart} chart */
  draw({states, transitions}) {
    const {drawing} = this;
    drawing.textContent = "";
    const frame = /** @type {Element} */ (drawing.parentElement);
    frame.setAttribute("viewBox", `0 0 ${CHART_WIDTH} ${Math.max(1, states.length) * STATE_PITCH}`);
    /** @type {Map<string, string[]>} */
    const arcs = new Map();
    for (const row of transitions) {
      if (row.from < 0) {
        continue;
      }
      const arc = arcBetween(row.from, row.to, states.length);
      arcs.set(arc, [...arcs.get(arc) || [], describeRow(row)]);
    }
    for (const [d, labels] of arcs) {
      const arrow = addShape(drawing, "g", {class: "arrow", "data-tip": labels.join("\n")});
      addShape(arrow, "path", {d, "marker-end": "url(#head)"});
      addShape(arrow, "path", {d, class: "reach"});
    }
    const always = transitions.filter(row => row.from < 0).map(describeRow);
    states.forEach((name, i) => {
      const y = (i + 0.5) * STATE_PITCH;
      const state = addShape(drawing, "g", i > 0 && always.length > 0
        ? {class: "state", "data-tip": ["In any state:", ...always].join("\n")} : {class: "state"});
      addShape(state, "rect", {x: (CHART_WIDTH - STATE_WIDTH) / 2, y: y - STATE_HEIGHT / 2,
        width: STATE_WIDTH, height: STATE_HEIGHT, rx: 8});
      addShape(state, "text", {x: CHART_WIDTH / 2, y: y + 4}, name);
    });
  }

  /**
   * @param {number} seq
   * @param {number} chosen The agent's lane, or -1 for whoever acts.
   */
  show(seq, chosen) {
    const {run} = this;
    const acting = run.events[seq].lane;
    this.lane = chosen >= 0 ? chosen : acting >= 0 ? acting : this.lane;
    const chart = this.charts[this.lane + run.data.firstAgent < 0 ? 0 : 1];
    if (chart !== this.chart) {
      this.chart = chart;
      this.draw(chart);
    }
    setText(element("chart-title", HTMLElement), `States of ${run.data.agents[this.lane].name}`);
    const event = run.latestEvent(this.lane, seq);
    this.drawing.querySelectorAll(".state").forEach((state, i) =>
      state.classList.toggle("lit", event !== undefined && event.state === chart.states[i]));
    const lit = event ? chart.states.indexOf(event.state) : -1;
    setText(element("exits", HTMLElement), chart.transitions
      .filter(({from}) => lit >= 0 && (from === lit || (from < 0 && lit > 0)))
      .map(row => `${describeRow(row)} → ${chart.states[row.to < 0 ? lit : row.to]}`).join("\n"));
  }
}
