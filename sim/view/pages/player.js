/* Where the replay stands, and the keys and buttons that move it. Many events may share an
 * instant, so a position is both a time and the last event played. */
/* global AgentsPanel, LanesView, LogPanel, MapView, Run, element, formatTime, setText */
"use strict";

const NANOSECONDS_IN_MS = 1e6;

class Player {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.time = 0;
    this.seq = 0;
    /** The animation frame that is asked for, or 0 when paused. */
    this.frame = 0;
    this.scrubber = element("scrubber", HTMLInputElement);
    this.pace = element("pace", HTMLSelectElement);
    this.map = new MapView(run, element("map", HTMLCanvasElement));
    this.lanes = new LanesView(run);
    this.agents = new AgentsPanel(run, lane => this.map.pick(lane));
    this.log = new LogPanel(run, seq => this.stepTo(seq));
  }

  /**
   * @param {number} time
   * @param {number} seq
   */
  show(time, seq) {
    this.time = time;
    this.seq = seq;
    this.map.show(seq);
    this.lanes.show(time, seq);
    this.agents.show(seq);
    this.log.show(seq);
    const share = seq === this.run.lastSeq ? 1 : time / this.lanes.whole;
    this.scrubber.valueAsNumber = Math.round(share * Number(this.scrubber.max));
    this.scrubber.setAttribute("aria-valuetext", formatTime(time));
    setText(element("time", HTMLElement), formatTime(time));
    setText(element("total", HTMLElement), this.run.planAt(seq).label);
  }

  redraw() {
    this.map.draw();
    this.lanes.draw();
    this.show(this.time, this.seq);
  }

  /** @param {number} wanted */
  stepTo(wanted) {
    const seq = Math.max(0, Math.min(this.run.lastSeq, wanted));
    this.pause();
    this.show(this.run.events[seq].time, seq);
  }

  /** @param {number} wanted */
  scrubTo(wanted) {
    const time = Math.min(this.run.duration, wanted);
    if (wanted > 0) {
      this.show(time, this.run.seqAt(time));
    } else {
      this.show(0, 0);
    }
  }

  /** @param {1 | -1} direction */
  stepToTrade(direction) {
    const {run, seq} = this;
    const trade = run.trades[direction > 0 ? run.tradeAt(seq) + 1 : run.tradeAt(seq - 1)];
    this.stepTo(trade ? trade.seq : direction * run.lastSeq);
  }

  /**
   * @param {number} factor
   * @param {number} [time]
   */
  zoom(factor, time = this.time) {
    this.lanes.zoom(factor, time);
    this.scrubIntoWindow();
  }

  scrubIntoWindow() {
    const {from, span} = this.lanes;
    if (this.time < from || this.time > from + span) {
      this.scrubTo(this.time < from ? from : from + span);
    } else {
      this.show(this.time, this.seq);
    }
  }

  play() {
    if (this.seq === this.run.lastSeq) {
      this.show(0, 0);
    }
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      const elapsed = Math.max(now - before, 0.01) * NANOSECONDS_IN_MS;
      const seconds = Number(this.pace.value);
      before = now;
      this.scrubTo(this.time + elapsed * (seconds ? this.lanes.whole / (seconds * 1e9) : 1));
      this.frame = requestAnimationFrame(advance);
      if (this.seq === this.run.lastSeq) {
        this.pause();
      }
    };
    this.frame = requestAnimationFrame(advance);
    setText(element("play", HTMLElement), "Pause");
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    setText(element("play", HTMLElement), "Play");
  }
}

/**
 * All that a user can do: the id of its button, if any, and its keys.
 * @param {Player} player
 * @returns {{button?: string, keys: string[], act: () => void}[]}
 */
function listActions(player) {
  const nudge = (/** @type {number} */ share) =>
    player.scrubTo(player.time + share * player.lanes.span);
  return [
    {button: "play", keys: [" "], act: () => player.frame ? player.pause() : player.play()},
    {button: "first", keys: ["Home"], act: () => player.stepTo(0)},
    {button: "last", keys: ["End"], act: () => player.stepTo(player.run.lastSeq)},
    {button: "previous", keys: ["ArrowLeft"], act: () => player.stepTo(player.seq - 1)},
    {button: "next", keys: ["ArrowRight"], act: () => player.stepTo(player.seq + 1)},
    {button: "previous-trade", keys: ["p", "P"], act: () => player.stepToTrade(-1)},
    {button: "next-trade", keys: ["n", "N"], act: () => player.stepToTrade(1)},
    {button: "zoom-in", keys: ["+", "="], act: () => player.zoom(2)},
    {button: "zoom-out", keys: ["-"], act: () => player.zoom(0.5)},
    {button: "zoom-all", keys: ["0"], act: () => player.zoom(0)},
    {keys: ["Shift ArrowLeft"], act: () => nudge(-0.02)},
    {keys: ["Shift ArrowRight"], act: () => nudge(0.02)},
  ];
}

/** @param {Player} player */
function bindActions(player) {
  const actions = listActions(player);
  for (const {button, act} of actions) {
    if (button) {
      const control = element(button, HTMLButtonElement);
      control.addEventListener("click", act);
      // A click leaves no focus behind, so that Space goes on meaning play.
      control.addEventListener("mousedown", event => event.preventDefault());
    }
  }
  document.addEventListener("keydown", event => {
    const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift ${event.key}` : event.key;
    const action = actions.find(candidate => candidate.keys.includes(key));
    const pressesButton = key === " " && event.target instanceof HTMLButtonElement;
    if (action && !pressesButton && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      action.act();
    }
  });
}

/** @param {Player} player */
function bindScrubbing(player) {
  const {scrubber, lanes} = player;
  scrubber.addEventListener("input", () =>
    player.scrubTo(scrubber.valueAsNumber / Number(scrubber.max) * lanes.whole));
  const charts = element("charts", HTMLElement);
  const timeUnder = (/** @type {MouseEvent} */ event) =>
    lanes.timeOf(event.clientX - charts.getBoundingClientRect().left);
  charts.addEventListener("pointerdown", event => {
    if (event.button === 0) {
      charts.setPointerCapture(event.pointerId);
      player.scrubTo(timeUnder(event));
    }
  });
  charts.addEventListener("pointermove", event => {
    if (charts.hasPointerCapture(event.pointerId)) {
      player.scrubTo(timeUnder(event));
    }
  });
  charts.addEventListener("wheel", event => {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      player.zoom(2 ** Math.max(-1, Math.min(1, -event.deltaY / 100)), timeUnder(event));
    }
  }, {passive: false});
}

function startReplay() {
  const player = new Player(new Run(JSON.parse(element("data", HTMLScriptElement).text)));
  bindActions(player);
  bindScrubbing(player);
  window.addEventListener("resize", () => player.redraw());
  player.redraw();
}

startReplay();
