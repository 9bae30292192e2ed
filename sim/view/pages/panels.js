/* The two tables: how each agent stands, and the events around the present one. Users' text goes
 * in only as textContent. */
/* global addShape, element, formatLength, formatTime, lastAtMost, setText */
/* exported AgentsPanel, LogPanel, neighbour */
"use strict";

const AGENT_ROWS = 24;
const LOG_ROWS = 7;
const LONG_NAME = 12;
/** @type {Record<string, number>} */
const LOG_STEPS = {ArrowUp: -1, ArrowDown: 1, PageUp: -LOG_ROWS, PageDown: LOG_ROWS};

/**
 * @param {HTMLTableSectionElement} body
 * @param {string[]} classes One for each cell.
 */
function addRow(body, classes) {
  const row = body.insertRow();
  for (const name of classes) {
    row.insertCell().className = name;
  }
  return row;
}

/**
 * The event that comes so many places after `seq` among some events, or before it.
 * @param {number[]} seqs In order.
 * @param {number} seq
 * @param {number} places
 * @returns {number | undefined}
 */
function neighbour(seqs, seq, places) {
  const before = lastAtMost(seqs, places > 0 ? seq : seq - 1, one => one);
  return seqs[before + (places > 0 ? places : places + 1)];
}

class AgentsPanel {
  /**
   * @param {Run} run
   * @param {(lane: number) => void} pick Told of the salesman under the mouse, or -1.
   */
  constructor(run, pick) {
    this.run = run;
    const body = element("agents", HTMLTableSectionElement);
    // A column that grew and shrank with its numbers would make the table jump.
    const digits =
      run.plans.reduce((most, {total}) => Math.max(most, formatLength(total).length), 6);
    element("length", HTMLElement).style.width = `${digits + 2}ch`;
    const named = run.data.agents.some(look => look.label !== look.name || 
      look.name.length > LONG_NAME);
    const list = element("agent-list", HTMLElement);
    list.classList.toggle("named", named);
    this.seq = 0;
    /** Only the rows from this one on are in sight, and kept up to date. */
    this.first = 0;
    list.addEventListener("scroll", () => {
      this.first = Math.floor(list.scrollTop / list.scrollHeight * run.lanes.length) - 2;
      this.show(this.seq);
    });
    this.rows = run.data.agents.map((look, lane) => {
      const row = addRow(body, ["", "", "", "number", "number", "number"]);
      row.cells[0].append(AgentsPanel.swatch(lane + run.data.firstAgent >= 0 && look), look.label);
      row.cells[0].title = look.label;
      return row;
    });
    for (let lane = -run.data.firstAgent; lane < run.lanes.length; lane++) {
      this.rows[lane].addEventListener("pointerenter", () => pick(lane));
      this.rows[lane].addEventListener("pointerleave", () => pick(-1));
    }
  }

  /**
   * It is no canvas, since hundreds of those would slow every frame down.
   * @param {Look | false} look
   */
  static swatch(look) {
    const {namespaceURI} = /** @type {Element} */ (document.getElementById("chart"));
    const frame = document.createElementNS(namespaceURI, "svg");
    frame.setAttribute("viewBox", "-13 -6 26 12");
    if (look) {
      addShape(frame, "path", {"d": "M-13 0H13", "stroke": look.colour, "stroke-width": 1.6,
        "stroke-dasharray": look.dash.join()});
      addShape(frame, "path", {d: look.marker, fill: look.colour});
    }
    return frame;
  }

  /**
   * In a day, only the cities ahead are counted.
   * @param {number} seq
   */
  show(seq) {
    const {day, data} = this.run;
    this.seq = seq;
    this.run.lanes.forEach((lane, i) => {
      if (i < this.first || i >= this.first + AGENT_ROWS) {
        return;
      }
      const event = this.run.latestEvent(i, seq);
      const route = this.run.routeAt(lane.routes, seq);
      const doing = event ? [event.state, event.model, String(event.queued || "")] : ["", "", ""];
      if (day && data.isLive) {
        const isIn = (/** @type {string} */ spell) => day.isIn(i, spell, this.run.events[seq].time);
        doing[0] = isIn("broken down") ? "broken down" : !isIn("on shift") ? "off shift" :
          isIn("offline") ? "offline" : doing[0];
      }
      const owning = route ? [String(route.cities.length), formatLength(route.length)] : [];
      doing.concat(owning).forEach((text, column) => setText(this.rows[i].cells[column + 1], text));
    });
  }
}

class LogPanel {
  /**
   * @param {Run} run
   * @param {(seq: number) => void} choose Told of the event that is clicked.
   */
  constructor(run, choose) {
    this.run = run;
    this.choose = choose;
    this.now = 0;
    /** @type {number[]} The events that are listed, besides the present one. */
    this.listed = [];
    /** @type {number[]} Those in the rows. */
    this.inSight = [];
    this.follow(-1);
    const {eventsInRun} = run.data;
    const digits = Math.max(5, String(eventsInRun).length);
    element("event-number", HTMLElement).style.width = `${digits + 3}ch`;
    const {leftOut} = run.data;
    setText(element("left-out", HTMLElement), leftOut.length === 0 ? "" : "To stay small, this " +
      `page has no events of these kinds: ${leftOut.join(", ")}. A shorter part, made with ` +
      "--from and --until, has them.");
    const body = element("log", HTMLTableSectionElement);
    element("log-list", HTMLElement).addEventListener("keydown", event => {
      const step = LOG_STEPS[event.key];
      if (step) {
        event.preventDefault();
        this.step(step);
      }
    });
    this.rows = Array.from({length: Math.min(LOG_ROWS, run.events.length)}, (_, i) => {
      const row = addRow(body, ["number", "number", "", ""]);
      row.addEventListener("click", () => choose(this.inSight[i]));
      return row;
    });
  }

  /** @param {number} chosen The lane whose events and messages are listed, or -1 for all. */
  follow(chosen) {
    const {events, data: {agents, eventsInRun}} = this.run;
    this.listed = [...events.keys()].filter(seq => chosen < 0 || events[seq].lane === chosen ||
      (events[seq].peerLane === chosen && ["send", "lost"].includes(events[seq].kind)));
    const count = this.listed.length;
    setText(element("count", HTMLElement), chosen >= 0 ? `${count} of ${agents[chosen].name}` :
      count < eventsInRun ? `${count} of the run's ${eventsInRun}` : `${count} in all`);
  }

  /** @param {number} places */
  step(places) {
    const seq = neighbour(this.listed, this.now, places);
    this.choose(seq === undefined ? Math.sign(places) * this.run.lastSeq : seq);
  }

  /**
   * A long name may be cut short, and so follows the salesman's number.
   * @param {RunEvent} event
   */
  shortAgentOf(event) {
    const [name, number] = [this.agentOf(event), event.lane + this.run.data.firstAgent];
    return number >= 0 && name.length > LONG_NAME ? `${number}: ${name}` : name;
  }

  /** @param {RunEvent} event */
  agentOf(event) {
    const {agents, firstAgent} = this.run.data;
    // A day may log the outages of a central authority that its mechanism does not have.
    const other = event.lane + firstAgent === -1 ? "unused CA" : "";
    return event.lane < 0 ? other : agents[event.lane].name;
  }

  /** @param {number} now */
  show(now) {
    const {events} = this.run;
    this.now = now;
    const around = (/** @type {number} */ sign) => this.rows.flatMap((_, i) => {
      const seq = neighbour(this.listed, now, sign * (i + 1));
      return seq === undefined ? [] : [seq];
    });
    const near = [...around(-1).reverse(), now, ...around(1)];
    const centred = near.indexOf(now) - (LOG_ROWS >> 1);
    this.inSight = near.slice(Math.max(0, Math.min(near.length - this.rows.length, centred)));
    this.rows.forEach((row, i) => {
      row.hidden = i >= this.inSight.length;
      const seq = row.hidden ? now : this.inSight[i];
      const event = events[seq];
      [String(event.number), formatTime(event.time), this.shortAgentOf(event), event.text]
        .forEach((text, column) => setText(row.cells[column], text));
      row.classList.toggle("now", seq === now);
      row.classList.toggle("later", seq > now);
      row.classList.toggle("critical", event.critical);
    });
    const {kind, text} = events[now];
    setText(element("event", HTMLElement),
      kind === "plan" ? text : `${this.agentOf(events[now])} ${text}`);
  }
}
