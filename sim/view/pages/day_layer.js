/* What a day adds to the map: the ways driven and ahead, the orders and the vehicles. */
/* global INK, drawMarker, strokeRoute */
/* exported DayLayer */
"use strict";

/** With more than these on the map, each salesman's trail is cut short. */
const MOST_TRAIL_LEGS = 80;
const RING = new Path2D("M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z");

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
  }

  /**
   * The places that he has driven through, the last being where he is now.
   * @param {number} lane
   * @param {number} [time]
   */
  track(lane, time = this.map.time) {
    const {spots, seq} = this.map;
    const legs = this.day.legsOf(lane, seq);
    const places = [this.day.vehicles[lane].origin, ...legs.map(leg => leg.city)]
      .map(city => spots[city]);
    const leg = legs[legs.length - 1];
    if (leg && time < leg.end) {
      const share = (time - leg.start) / (leg.end - leg.start);
      const [from, to] = places.slice(-2);
      places[legs.length] = {
        x: from.x + share * (to.x - from.x),
        y: from.y + share * (to.y - from.y),
      };
    }
    return places;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} lane
   * @param {Look} look
   */
  drawWays(pen, lane, look) {
    const {map, day} = this;
    const {run, seq, spots} = map;
    const track = this.track(lane);
    const trail = lane === map.picked ? Infinity : 1 + MOST_TRAIL_LEGS / run.lanes.length;
    const alpha = pen.globalAlpha;
    pen.globalAlpha = 0.4 * alpha;
    strokeRoute(pen, {...look, dash: []}, map.pathThrough(track.slice(-Math.ceil(trail))));
    pen.globalAlpha = alpha;
    const route = run.routeAt(run.lanes[lane].routes, seq);
    const coming = day.legsOf(lane, seq).slice(-1).map(leg => leg.city)
      .concat(route ? route.cities : []);
    strokeRoute(pen, {...look, dash: [6, 4]},
      map.pathThrough([...track.slice(-1), ...coming.map(city => spots[city])]));
    const proposal = day.negotiationAt(seq) && run.routeAt(run.lanes[lane].proposals, seq);
    if (proposal && proposal.cities.length > 1) {
      strokeRoute(pen, {...look, dash: [1.5, 3]},
        map.pathThrough(proposal.cities.map(city => spots[city])));
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} size
   */
  drawGround(pen, size) {
    const {map, day} = this;
    const {agents, firstAgent} = map.run.data;
    map.eachSalesman(pen, (lane, look) => this.drawWays(pen, lane, look));
    pen.strokeStyle = INK;
    for (const order of day.orders) {
      const stage = day.stageOf(order, map.seq);
      const lane = order.salesman - firstAgent;
      const spot = map.spots[order.city];
      if (stage === "served") {
        pen.fillStyle = agents[lane].colour;
        drawMarker(pen, map.markers[lane], spot, 0.7 * size);
      } else if (stage !== "unknown") {
        pen.fillStyle = stage === "taken" ? agents[lane].colour : "#ffffff";
        drawMarker(pen, RING, spot, Math.max(size, 0.9), true);
      }
    }
    if (this.chosen) {
      pen.fillStyle = "transparent";
      pen.lineWidth = 0.7;
      drawMarker(pen, RING, map.spots[this.chosen.city], 3.5, true);
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  drawVehicles(pen) {
    pen.strokeStyle = "#ffffff";
    pen.lineWidth = 0.8;
    this.map.eachSalesman(pen, lane =>
      drawMarker(pen, this.map.markers[lane], this.track(lane).slice(-1)[0], 2, true));
  }
}
