// The 3D view: three quantities in a box that turns, in parallel projection so that lengths compare.

class Space {
  // Angles are in radians.
  static homeTilt = 0.4;
  static anglePerPixel = 0.008;
  static anglePerView = 0.8;
  static sizes = [0.5, 20];
  // Room for the labels around the box, in pixels.
  static margin = 34;

  canvas = document.querySelector("#space canvas");
  surface = d3.select(this.canvas);
  stamps = new Stamps();
  redraw = oncePerFrame(() => this.draw());

  constructor() {
    const turn = ({ dx, dy }) => this.turnBy(dx * Space.anglePerPixel, dy * Space.anglePerPixel);
    this.surface.call(d3.drag().clickDistance(4).on("drag", turn))
      .on("wheel", (event) => {
        event.preventDefault();
        this.zoomBy(2 ** (-Math.sign(event.deltaY) / 4));
      }, { passive: false });
    listenToPointer(this);
    events.on("axes.space", () => this.showAll());
    events.on("selection.space colour.space choice.space resolution.space", this.redraw);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    this.showAll();
  }

  turnBy(turn, tilt) {
    this.turn += turn;
    this.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.tilt + tilt));
    this.redraw();
  }

  pan(right, up) {
    this.turnBy(right * Space.anglePerView, -up * Space.anglePerView);
  }

  zoomBy(factor) {
    this.size = Math.max(Space.sizes[0], Math.min(Space.sizes[1], this.size * factor));
    this.redraw();
  }

  /** Faces the front: seen from above, x and y are better on the same side as z. */
  showAll() {
    const side = (k) => quantities[k].sign * quantities[state.z].sign || 1;
    Object.assign(this, { turn: Math.atan2(-0.8 * side(state.x), -side(state.y)), tilt: Space.homeTilt, size: 1 }).redraw();
  }

  reveal(point) {
    if (!this.inView(this.position(point))) this.zoomBy(1 / this.size);
  }

  /** Fixes the projection of the box from -1 to 1 to [right, down, towards the reader]. Zooming closes in on point A. */
  aim() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const [sin, cos, rise, level] = [Math.sin(this.turn), Math.cos(this.turn), Math.sin(this.tilt), Math.cos(this.tilt)];
    const unit = this.size * Math.max(1, Math.min(width / 2 - 2 * Space.margin, (height - Space.margin) / 2) / 1.5);
    this.scales = [state.x, state.y, state.z].map((k) => d3.scaleLinear(paddedExtent(quantities[k].extent, 0.03), [-1, 1]));
    const pull = state.a ? Math.max(0, 1 - 1 / this.size) : 0;
    const focus = pull ? this.inBox(state.a).map((coordinate) => pull * coordinate || 0) : [0, 0, 0];
    this.project = (place) => {
      const [x, y, z] = [place[0] - focus[0], place[1] - focus[1], place[2] - focus[2]];
      const away = x * sin + y * cos;
      return [width / 2 + unit * (x * cos - y * sin), (height - Space.margin) / 2 - unit * (z * level + away * rise), z * rise - away * level];
    };
    // The side of each axis on which its wall stands, behind the points.
    this.back = [sin > 0 ? 1 : -1, cos > 0 ? 1 : -1, rise >= 0 ? -1 : 1];
    Object.assign(this, { width, height });
  }

  inBox({ values }) {
    return [this.scales[0](values[state.x]), this.scales[1](values[state.y]), this.scales[2](values[state.z])];
  }

  position(point) {
    return this.project(this.inBox(point));
  }

  inView([x, y]) {
    return x >= 0 && x < this.width && y >= 0 && y < this.height;
  }

  draw() {
    if (!state.inSpace) return;
    this.aim();
    const context = clearedContext(this.canvas);
    this.drawWalls(context);
    const colourOf = pointColours();
    const placed = points.filter((point) => point.front.shown).map((point) => ({ point, at: this.position(point) })).filter(({ at }) => this.inView(at));
    placed.sort((a, b) => a.point.selected - b.point.selected || a.at[2] - b.at[2]);
    this.stamps.clear(this.width, this.height);
    for (const { point, at } of placed) this.stamps.stamp(this.stamps.marker(point.front, point.selected ? colourOf(point) : excludedColour), at[0], at[1]);
    this.stamps.copyTo(context);
    for (const axis of [0, 1, 2]) this.drawLabels(context, axis);
    chosenPoints().forEach((point, i) => {
      const place = this.inBox(point);
      context.setLineDash([2, 3]);
      for (const axis of [0, 1, 2]) this.line(context, ink, place, place.with(axis, this.back[axis]));
      context.setLineDash([]);
      drawChosen(context, ...this.position(point).slice(0, 2), letters[i]);
    });
  }

  line(context, colour, ...places) {
    context.beginPath();
    for (const place of places) context.lineTo(...this.project(place));
    Object.assign(context, { strokeStyle: colour, lineWidth: 1 }).stroke();
  }

  drawWalls(context) {
    for (const wall of [0, 1, 2]) {
      const [u, v] = [(wall + 1) % 3, (wall + 2) % 3];
      const at = (a, b) => this.back.with(u, a).with(v, b);
      this.line(context, excludedColour, at(-1, -1), at(-1, 1), at(1, 1), at(1, -1), at(-1, -1));
      Object.assign(context, { fillStyle: "#f4f6f8" }).fill();
      for (const a of this.scales[u].ticks(4).map(this.scales[u])) this.line(context, "#dde2e6", at(a, -1), at(a, 1));
      for (const b of this.scales[v].ticks(4).map(this.scales[v])) this.line(context, "#dde2e6", at(-1, b), at(1, b));
    }
  }

  /** Labels a level axis along the front edge of the floor, and the upright one along the left edge of the box. */
  drawLabels(context, axis) {
    const [backX, backY] = this.back;
    const edge = axis < 2 ? this.back.with(1 - axis, -this.back[1 - axis])
      : d3.least([[backX, -backY, 0], [-backX, backY, 0]], (corner) => this.project(corner)[0]);
    const at = (along) => this.project(edge.with(axis, along));
    const [from, to, middle, centre] = [at(-1), at(1), at(0), this.project([0, 0, 0])];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length < 2 * Space.margin) return;
    let out = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
    if (out[0] * (middle[0] - centre[0]) + out[1] * (middle[1] - centre[1]) < 0) out = [-out[0], -out[1]];
    const scale = this.scales[axis];
    // A slanting axis has no room for millions written out.
    const format = scale.tickFormat(4, d3.max(scale.domain(), Math.abs) >= 1e6 ? "~s" : tickSpecifier(scale));
    // The level axes meet at the front, where only one has room for a label.
    const ticks = scale.ticks(4).filter((tick, i) => (length > 150 || i % 2 === 0) && (axis !== 1 || scale(tick) * backY > -0.8));
    Object.assign(context, { font: `11.5px ${fontFamily}`, fillStyle: "#56616b", textAlign: "center", textBaseline: "middle" });
    const reach = Math.abs(out[0]) * d3.max(ticks, (tick) => context.measureText(format(tick)).width) / 2 + 10;
    for (const tick of ticks) context.fillText(format(tick), at(scale(tick))[0] + reach * out[0], at(scale(tick))[1] + reach * out[1]);
    context.save();
    context.translate(middle[0] + (2 * reach + 6) * out[0], middle[1] + (2 * reach + 6) * out[1]);
    context.rotate(axis === 2 ? -Math.PI / 2 : Math.atan((to[1] - from[1]) / (to[0] - from[0])));
    Object.assign(context, { font: `13px ${fontFamily}`, fillStyle: ink }).fillText(axisTitle(quantities[[state.x, state.y, state.z][axis]]), 0, 0, 1.5 * length);
    context.restore();
  }
}
