/* Where the replay stands, and the keys and buttons that move it. Many events may share an
 * instant, so a position is both a time and the last event played. */
/* global AgentsPanel, ChartPanel, LanesView, LogPanel, MapView, RoundPanel, Run */
/* global element, formatTime, neighbour, setText, showDayTables */
"use strict";

const NANOSECONDS_IN_MS = 1e6;

class Player {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.time = run.start;
    this.seq = 0;
    /** The animation frame that is asked for, or 0 when paused. */
    this.frame = 0;
    this.scrubber = element("scrubber", HTMLInputElement);
    this.pace = element("pace", HTMLSelectElement);
    this.map = new MapView(run, element("map", HTMLCanvasElement));
    this.lanes = new LanesView(run);
    /** The lane of the agent whom the reader has chosen, or -1. */
    this.chosen = -1;
    this.agents = new AgentsPanel(run, lane => this.map.pick(lane < 0 ? this.chosen : lane));
    this.log = new LogPanel(run, seq => this.stepTo(seq));
    this.round = new RoundPanel(run);
    this.chart = new ChartPanel(run);
    /** @type {Negotiation | undefined} The one that the lanes have been opened on. */
    this.opened = undefined;
    this.stops = this.findStops();
  }

  /** The events at which the keys N and P stop. */
  findStops() {
    const {day, events, trades} = this.run;
    if (!day) {
      return trades.map(trade => trade.seq);
    }
    const marked = new Set(day.marked("open", "missed", "wasted").map(mark => mark.seq));
    return events.flatMap(({kind, lane}, seq) => marked.has(seq) ||
      (lane >= 0 && ["breakdown", "offline", "switch"].includes(kind)) ? [seq] : []);
  }

  /**
   * @param {number} time
   * @param {number} seq
   */
  show(time, seq) {
    this.time = time;
    this.seq = seq;
    if (this.opened && (seq < this.opened.seq || seq > this.opened.lastSeq ||
        time > this.opened.end)) {
      this.open(undefined);
    }
    this.map.show(time, seq);
    this.lanes.show(time, seq);
    [this.agents, this.log, this.round].forEach(panel => panel.show(seq));
    this.chart.show(seq, this.chosen);
    const {run} = this;
    const share = seq === run.lastSeq ? 1 : (time - run.start) / this.lanes.whole;
    this.scrubber.valueAsNumber = Math.round(share * Number(this.scrubber.max));
    this.scrubber.setAttribute("aria-valuetext", formatTime(time));
    setText(element("time", HTMLElement), formatTime(time, Math.min(time, this.lanes.span) / 1000));
    element("link", HTMLAnchorElement).hash = this.link();
    this.showScore(seq);
  }

  /** What followLink needs to come back here. */
  link() {
    const {run, time, seq, chosen, opened} = this;
    const order = this.map.layer && this.map.layer.chosen;
    return [
      time === run.events[seq].time ? `event=${run.events[seq].number}` :
        `time=${Math.round(time) / 1e9}`,
      chosen >= 0 && `agent=${chosen + run.data.firstAgent}`,
      opened && `negotiation=${opened.number}`,
      order && `order=${order.city}`,
    ].filter(Boolean).join("&");
  }

  /**
   * Makes an agent and an order stand out.
   * @param {number} lane
   * @param {Order} [order]
   */
  choose(lane, order) {
    this.chosen = lane in this.run.lanes ? lane : -1;
    element("agent", HTMLSelectElement).selectedIndex = this.chosen + 1;
    if (this.map.layer) {
      this.map.layer.chosen = order;
    }
    this.map.pick(this.chosen);
    this.log.follow(this.chosen);
    this.show(this.time, this.seq);
  }

  /** @param {number} seq */
  showScore(seq) {
    const {run} = this;
    const plan = run.planAt(seq);
    setText(element("total", HTMLElement), run.withUnit(plan.total));
    setText(element("longest", HTMLElement), run.withUnit(plan.longest));
    if (run.day) {
      const {waiting, taken, served, missed, late, wasted, meanWait} = run.day.tally(this.time);
      setText(element("waiting", HTMLElement), String(waiting + taken));
      setText(element("missed", HTMLElement), String(missed));
      setText(element("late", HTMLElement), String(late));
      const clock = run.timeOfDay(this.time);
      setText(element("clock", HTMLElement), clock && `(${clock})`);
      setText(element("wasted", HTMLElement), String(wasted));
      setText(element("wait", HTMLElement), served > 0 ? formatTime(meanWait) : "-");
    }
  }

  /**
   * Fits the lanes to a negotiation, or with none to the whole day.
   * @param {Negotiation | undefined} negotiation
   */
  open(negotiation) {
    const {start, end} = negotiation || this.run;
    const margin = negotiation ? (end - start) / 20 : 0;
    this.opened = negotiation;
    element("negotiation", HTMLSelectElement).value = negotiation ? String(negotiation.number) : "";
    this.lanes.setWindow(start - margin, end - start + 2 * margin);
  }

  /** Goes to the moment in the page's address, such as #event=120 or #time=0.5&agent=2. */
  followLink() {
    const fields = new URLSearchParams(location.hash.slice(1));
    const number = (/** @type {string} */ key) => Number(fields.get(key) || NaN);
    const {day, data} = this.run;
    this.choose(number("agent") - data.firstAgent,
      day && day.orders.find(order => order.city === number("order")));
    const named = day && day.negotiations.find(one => one.number === number("negotiation"));
    if (Number.isInteger(number("event"))) {
      const seq = this.run.position(number("event"));
      this.open(day && day.negotiationAt(seq));
      this.stepTo(seq);
    } else if (Number.isFinite(number("time"))) {
      this.open(named);
      this.scrubTo(Math.round(number("time") * 1e9));
    } else if (named) {
      this.open(named);
      this.stepTo(named.seq);
    }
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
    const time = Math.min(this.run.end, wanted);
    if (wanted > this.run.start) {
      this.show(time, this.run.seqAt(time));
    } else {
      this.show(this.run.start, 0);
    }
  }

  /** @param {1 | -1} direction */
  stepToTrade(direction) {
    const {run, seq, chosen} = this;
    const stops = this.stops.filter(stop =>
      !run.data.isLive || chosen < 0 || run.events[stop].lane === chosen);
    const stop = neighbour(stops, seq, direction);
    if (run.day && stop !== undefined) {
      this.open(run.day.negotiationAt(stop));
    }
    this.stepTo(stop === undefined ? direction * run.lastSeq : stop);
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
      this.show(this.run.start, 0);
    }
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      const elapsed = Math.max(now - before, 0.01) * NANOSECONDS_IN_MS;
      const seconds = Number(this.pace.value);
      before = now;
      this.scrubTo(this.time + elapsed * (seconds ? this.lanes.span / (seconds * 1e9) : 1));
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
    {button: "previous", keys: ["ArrowLeft"], act: () => player.log.step(-1)},
    {button: "next", keys: ["ArrowRight"], act: () => player.log.step(1)},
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
  // Only a list or a table that was reached by the keyboard needs these keys itself.
  let wasClicked = false;
  document.addEventListener("pointerdown", () => wasClicked = true);
  document.addEventListener("keydown", event => {
    wasClicked = wasClicked && event.key !== "Tab";
    const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift ${event.key}` : event.key;
    const action = actions.find(candidate => candidate.keys.includes(key));
    const {target} = event;
    const isTheirs = !wasClicked && target instanceof HTMLElement && (key === " " ?
      target.matches("button, select") : key.length > 1 && target.matches("select, .scroll"));
    if (action && !isTheirs && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      // Some browsers would still let a list or a button act on the key.
      if (wasClicked && target instanceof HTMLElement) {
        target.blur();
      }
      action.act();
    }
  });
}

/** @param {Player} player */
function bindScrubbing(player) {
  const {scrubber, lanes} = player;
  scrubber.addEventListener("input", () =>
    player.scrubTo(player.run.start + scrubber.valueAsNumber / Number(scrubber.max) * lanes.whole));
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

/** @param {Player} player */
function bindTips({lanes}) {
  const tip = element("tip", HTMLElement);
  const showTip = (/** @type {PointerEvent} */ {target, clientX, clientY, offsetX, offsetY}) => {
    const arrow = target instanceof Element && target.closest("[data-tip]");
    const text = target === lanes.lanes ? lanes.arrowAt(offsetX, offsetY) :
      arrow && arrow.getAttribute("data-tip") || "";
    setText(tip, text);
    tip.hidden = text === "";
    tip.style.left = `${Math.max(0, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${clientY + 14}px`;
  };
  document.addEventListener("pointermove", showTip);
  document.addEventListener("pointerdown", showTip); // a finger does not hover
}

/**
 * @param {Player} player
 * @param {Day} day
 */
function bindNegotiations(player, {negotiations}) {
  const choice = element("negotiation", HTMLSelectElement);
  for (const {number, start, end} of negotiations) {
    const label = `Negotiation ${number}: at ${formatTime(start)}, for ${formatTime(end - start)}`;
    choice.add(new Option(label, String(number)));
  }
  choice.addEventListener("change", () => {
    const chosen = negotiations[choice.selectedIndex - 1];
    player.open(chosen);
    player.stepTo(chosen ? chosen.seq : player.seq);
  });
}

/** @param {Player} player */
function bindChoices(player) {
  const {data, day} = player.run;
  const choice = element("agent", HTMLSelectElement);
  data.agents.forEach(look => choice.add(new Option(look.label)));
  choice.addEventListener("change", () => player.choose(choice.selectedIndex - 1));
  if (day) {
    const show = (/** @type {number} */ lane, /** @type {Order | undefined} */ order) => {
      player.choose(order && order.taken === Infinity ? -1 : lane, order);
      player.stepTo(order ? order.seq : player.seq);
      scrollTo(0, 0);
    };
    bindNegotiations(player, day);
    showDayTables(player.run, day, order => show(order.salesman - data.firstAgent, order),
      lane => show(lane, undefined));
  }
}

function startReplay() {
  const run = new Run(JSON.parse(element("data", HTMLScriptElement).text));
  document.body.classList.toggle("day", run.data.isDay);
  document.body.classList.toggle("live", run.data.isLive);
  const player = new Player(run);
  bindActions(player);
  bindScrubbing(player);
  bindTips(player);
  bindChoices(player);
  window.addEventListener("resize", () => player.redraw());
  window.addEventListener("hashchange", () => player.followLink());
  player.redraw();
  player.followLink();
}

startReplay();
