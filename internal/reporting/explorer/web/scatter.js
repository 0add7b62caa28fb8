// The scatter plot: points on a canvas, axes in SVG, and zooming.

class Scatter {
  static mostZoom = 1e5;
  // The length of a line that shows a rate, in pixels.
  static rateLength = 70;

  canvas = document.querySelector("#plot canvas");
  surface = d3.select(this.canvas);
  stamps = new Stamps();
  rates = [];
  redraw = oncePerFrame(() => this.draw());
  zoom = d3.zoom().scaleExtent([1, Scatter.mostZoom]).clickDistance(4).on("zoom", () => this.rescale());

  constructor() {
    this.surface.call(this.zoom).on("dblclick.zoom", null);
    listenToPointer(this);
    events.on("axes.scatter", () => this.changeAxes());
    events.on("selection.scatter colour.scatter resolution.scatter", this.redraw);
    events.on("choice.scatter", () => this.changeChoice());
    this.resize();
    this.changeAxes();
    // Drawing at once spares a frame in which the canvas is stretched.
    new ResizeObserver(() => {
      this.resize();
      this.draw();
    }).observe(this.canvas);
  }

  /** Keeps the same part of the front in view. */
  resize() {
    const { k, x, y } = d3.zoomTransform(this.canvas);
    const [width, height] = [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
    const view = d3.zoomIdentity.translate(x * width / (this.width ?? 1), y * height / (this.height ?? 1)).scale(k);
    Object.assign(this, { width, height });
    this.surface.call(this.zoom.translateExtent([[0, 0], [width, height]]).transform, view);
  }

  changeAxes() {
    this.bands = bands();
    this.showAll();
    this.changeChoice();
  }

  changeChoice() {
    this.rates = state.a ? exchangeRates(state.a, state.x, state.y) : [];
    this.redraw();
  }

  rescale() {
    const view = d3.zoomTransform(this.canvas);
    const domain = (k) => paddedExtent(quantities[k].extent, 0.05);
    this.x = view.rescaleX(d3.scaleLinear(domain(state.x), [0, this.width]));
    this.y = view.rescaleY(d3.scaleLinear(domain(state.y), [this.height, 0]));
    showTooltip(this, null);
    this.redraw();
  }

  showAll() {
    this.surface.call(this.zoom.transform, d3.zoomIdentity);
  }

  /** Zooms around point A if it is in view, and otherwise around the middle. */
  zoomBy(factor) {
    const centre = state.a && this.position(state.a);
    this.surface.call(this.zoom.scaleBy, factor, centre && this.inView(centre) ? centre : undefined);
  }

  /** Moves the view by shares of its size. */
  pan(right, up) {
    const { k } = d3.zoomTransform(this.canvas);
    this.surface.call(this.zoom.translateBy, -right * this.width / k, up * this.height / k);
  }

  reveal(point) {
    const position = this.position(point);
    if (!this.inView(position)) this.surface.call(this.zoom.translateTo, ...d3.zoomTransform(this.canvas).invert(position));
  }

  position({ values }) {
    return [this.x(values[state.x]), this.y(values[state.y])];
  }

  inView([x, y]) {
    return x >= 0 && x < this.width && y >= 0 && y < this.height;
  }

  draw() {
    if (state.inSpace) return;
    d3.select("#plot .x").attr("transform", `translate(0,${this.height})`)
      .call(withTicks(d3.axisBottom(this.x), this.width / 110).tickSize(-this.height).tickPadding(7));
    d3.select("#plot .y").call(withTicks(d3.axisLeft(this.y), this.height / 60).tickSize(-this.width).tickPadding(6));
    const context = clearedContext(this.canvas);
    this.drawBands(context);
    this.drawPoints(context);
    this.drawGuides(context);
    chosenPoints().forEach((point, i) => drawChosen(context, ...this.position(point), letters[i]));
  }

  drawBands(context) {
    // The edges are level or upright, so moving corners onto the border of the view changes nothing within it.
    const [x, y] = [this.x.copy().clamp(true), this.y.copy().clamp(true)];
    context.fillStyle = getComputedStyle(this.canvas).getPropertyValue("--band");
    for (const { outline } of this.bands.filter(({ front }) => front.shown)) {
      context.beginPath();
      for (const corner of outline) context.lineTo(x(corner[0]), y(corner[1]));
      context.fill();
    }
  }

  /** Draws the selected points on top of the others. */
  drawPoints(context) {
    const colourOf = pointColours();
    this.stamps.clear(this.width, this.height);
    for (const selected of [false, true]) {
      for (const front of frontsBySize.filter(({ shown }) => shown)) {
        for (const point of front.points) {
          const position = point.selected === selected && this.position(point);
          if (!position || !this.inView(position)) continue;
          this.stamps.stamp(this.stamps.marker(front, selected ? colourOf(point) : excludedColour), position[0], position[1]);
        }
      }
    }
    this.stamps.copyTo(context);
  }

  /** Draws the limits as dotted lines, and the exchange rates at A as dashed ones. */
  drawGuides(context) {
    const line = (dash, from, to) => {
      context.beginPath();
      context.moveTo(...from);
      context.lineTo(...to);
      Object.assign(context, { strokeStyle: "#fff8", lineWidth: 2 }).stroke();
      context.setLineDash(dash);
      Object.assign(context, { strokeStyle: ink, lineWidth: 1.2 }).stroke();
      context.setLineDash([]);
    };
    for (const x of quantities[state.x].limits.map(this.x).filter(Number.isFinite)) line([1, 3], [x, 0], [x, this.height]);
    for (const y of quantities[state.y].limits.map(this.y).filter(Number.isFinite)) line([1, 3], [0, y], [this.width, y]);
    const pixelsPerUnit = (scale) => 1 / (scale.invert(1) - scale.invert(0));
    for (const { slope, side } of this.rates) {
      const [x, y] = this.position(state.a);
      const angle = Math.atan2(slope * pixelsPerUnit(this.y), pixelsPerUnit(this.x));
      const along = (share) => [x + share * Scatter.rateLength * Math.cos(angle), y + share * Scatter.rateLength * Math.sin(angle)];
      line([6, 3], along(side ? 0 : -1), along(side || 1));
    }
  }
}
