// Parallel coordinates: an axis for each objective with its best value on top, and a line for each point.

class Parallel {
  static leastSpacing = 100;
  static margin = { top: 44, bottom: 10, left: 32 };
  static brushReach = 12;
  // Lines are drawn over several frames, so that dragging stays smooth however many there are.
  static segmentsPerFrame = 800;

  box = d3.select("#lines").style("min-width", `${Parallel.leastSpacing * objectives.length}px`);
  svg = this.box.select("svg");
  // In this order the first frame's lines are a fair sample, and no front hides another.
  shuffled = d3.shuffler(d3.randomLcg(1))([...points]);
  requests = new Map();

  constructor() {
    this.chosen = this.svg.append("g").attr("class", "chosen");
    this.axes = this.svg.selectAll().data(objectives).join("g");
    this.axes.append("g").attr("class", "axis");
    this.axes.append("text").attr("class", "name").attr("y", 14);
    this.axes.append("text").attr("class", "name hint").attr("y", 30).text((o) => (o.sign ? `${o.sense}imize ↑` : ""));
    this.brushed = this.axes.append("g").attr("class", "brush");
    this.brush = d3.brushY().on("brush end", (event, objective) => this.limit(event, objective));
    this.svg.on("click", (event) => event.target === this.svg.node() && chooseByClick(this.pointAt(event), event));
    events.on("colour.parallel resolution.parallel", () => this.drawSelected());
    events.on("choice.parallel", () => this.drawChosen());
    events.on("selection.parallel", (origin) => {
      if (origin !== this) this.moveBrushes();
      if (!origin) this.drawAll();
      this.drawSelected();
    });
    this.layOut();
    new ResizeObserver(() => this.layOut()).observe(this.box.node());
  }

  layOut() {
    const { clientWidth: width, clientHeight: height } = this.box.node();
    const [top, bottom] = [Parallel.margin.top, height - Parallel.margin.bottom];
    const spacing = (width - Parallel.margin.left) / objectives.length;
    this.x = objectives.map((_, k) => Math.round(Parallel.margin.left + (k + 0.5) * spacing));
    this.y = objectives.map((o) => d3.scaleLinear(paddedExtent(o.extent, 0.02), o.sign > 0 ? [top, bottom] : [bottom, top]));
    this.axes.attr("transform", (_, k) => `translate(${this.x[k]},0)`);
    this.axes.select(".axis").each((_, k, nodes) => d3.select(nodes[k]).call(withTicks(d3.axisLeft(this.y[k]), 5).tickSizeOuter(0)));
    this.axes.select(".name").text((o) => clipped(o.title, Math.floor(spacing / 8))).append("title").text((o) => o.title);
    this.brushed.call(this.brush.extent([[-Parallel.brushReach, top], [Parallel.brushReach, bottom]]));
    this.moveBrushes();
    this.drawAll();
    this.drawSelected();
    this.drawChosen();
  }

  limit({ selection, sourceEvent }, objective) {
    if (!sourceEvent) return;
    const scale = this.y[objectives.indexOf(objective)];
    setLimits([[objective, selection ? limitsAround(objective, selection.map(scale.invert)) : [-Infinity, Infinity]]], this);
  }

  moveBrushes() {
    this.brushed.call(this.brush.move, ({ limits }, k) =>
      (limits.some(Number.isFinite) && limits[0] <= limits[1] ? d3.extent(limits, this.y[k].copy().clamp(true)) : null));
  }

  corners({ values }) {
    return this.x.map((x, k) => [x, this.y[k](values[k])]);
  }

  pointAt(event) {
    const [x, y] = d3.pointer(event, this.svg.node());
    const k = d3.bisect(this.x, x) - 1;
    if (k < 0 || k === objectives.length - 1) return null;
    const share = (x - this.x[k]) / (this.x[k + 1] - this.x[k]);
    const distance = ({ values }) => Math.abs((1 - share) * this.y[k](values[k]) + share * this.y[k + 1](values[k + 1]) - y);
    const nearest = d3.least(state.selection, distance);
    return nearest && distance(nearest) <= pointerReach ? nearest : null;
  }

  drawAll() {
    this.drawLines(".all", this.shuffled.filter((point) => point.front.shown), () => excludedColour);
  }

  drawSelected() {
    this.drawLines(".selected", this.shuffled.filter((point) => point.selected), pointColours());
  }

  /** Replaces the lines of a layer, which is marked as busy until the last is drawn. */
  drawLines(layer, lines, colourOf) {
    const opacity = Math.min(1, Math.max(0.12, 8 / Math.sqrt(lines.length)));
    const canvas = this.box.select(layer).attr("aria-busy", true);
    const batch = Math.ceil(Parallel.segmentsPerFrame / (objectives.length - 1));
    const drawFrom = (start, context = clearedContext(canvas.node())) => {
      // A line no wider than a pixel of the screen is drawn several times as fast.
      Object.assign(context, { globalAlpha: opacity, lineWidth: 1 / devicePixelRatio });
      for (const point of lines.slice(start, start + batch)) {
        context.beginPath();
        for (const corner of this.corners(point)) context.lineTo(...corner);
        context.strokeStyle = colourOf(point);
        context.stroke();
      }
      if (start + batch >= lines.length) canvas.attr("aria-busy", false);
      else this.requests.set(layer, requestAnimationFrame(() => drawFrom(start + batch, context)));
    };
    cancelAnimationFrame(this.requests.get(layer));
    this.requests.set(layer, requestAnimationFrame(() => drawFrom(0)));
  }

  drawChosen() {
    this.chosen.selectChildren().remove();
    chosenPoints().forEach((point, i) => {
      const corners = this.corners(point);
      const path = () => this.chosen.append("path").attr("d", d3.line()(corners));
      path().attr("stroke", "white").attr("stroke-width", 5);
      path().attr("stroke", ink).attr("stroke-width", 2).attr("stroke-dasharray", dashes[i].join(" "));
      const [x, y] = corners.at(-1);
      this.chosen.append("text").attr("x", x + 14 + 11 * i).attr("y", y + 5).attr("font-weight", "bold").text(letters[i]);
    });
  }
}
