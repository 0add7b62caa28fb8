// The chart of one family of variables over time. A value holds for its whole period, so curves are steps.

class Chart {
  static margin = { top: 6, right: 10, bottom: 20, left: 76 };
  static whole = 0;
  static sum = 1;

  /** Takes the family's layout in each front that has it. */
  constructor(name, layouts) {
    this.name = name;
    this.shown = layouts[0].shown;
    this.isPanel = Boolean(layouts[0].panel);
    this.labels = [...new Set(layouts.flatMap((layout) => layout.curves.map((curve) => curve.label)))];
    this.figure = d3.select("#charts").append("figure").attr("class", "chart").classed("panel", this.isPanel);
    const caption = this.figure.append("figcaption").attr("class", "row");
    caption.append("b").text(name);
    if (layouts[0].unit) caption.append("span").attr("class", "unit hint").text(layouts[0].unit);
    this.menu = caption.append("select").attr("aria-label", `Curves of ${name}`).property("hidden", this.labels.length === 1 || this.isPanel)
      .on("change", () => this.draw(this.plans));
    this.menu.selectAll().data(["each", "sum", ...this.labels]).join("option").text(String);
    if (this.labels.length > palette.length) this.menu.property("selectedIndex", Chart.sum);
    this.key = caption.append("span").attr("class", "key hint end");
    this.tooltip = this.figure.append("div").attr("class", "tooltip");
    this.svg = this.figure.append("svg").attr("role", "img").attr("aria-label", `${name} by period; the table of variables has the values`);
    this.svg.on("pointermove", (event) => this.readOut(Math.round(this.x.invert(d3.pointer(event)[0]))))
      .on("pointerleave", () => this.readOut(null));
  }

  /** Returns what the menu asks for of one plan, as a list of { label, steps }, where steps maps periods to values. */
  curvesOf({ charts, values }) {
    const curves = (charts.find((chart) => chart.name === this.name)?.curves ?? []).map(({ label, first, columns }) =>
      ({ label, steps: new Map(columns.map((column, i) => [first + i, values[column]])) }));
    const choice = this.menu.property("selectedIndex");
    if (choice === Chart.whole || curves.length === 0) return curves;
    if (choice !== Chart.sum) return curves.filter((curve) => curve.label === this.labels[choice - Chart.sum - 1]);
    const steps = d3.sort(curves.flatMap((curve) => [...curve.steps]), ([period]) => period);
    return [{ label: "sum", steps: d3.rollup(steps, (same) => d3.sum(same, ([, value]) => value), ([period]) => period) }];
  }

  /** A is solid and B dashed. Colours tell the curves of a plan apart, or the plans if each has only one. */
  styledCurves(plans) {
    const lists = plans.map((plan) => this.curvesOf(plan));
    const [a, b] = lists.map((curves) => JSON.stringify(curves.map(({ label, steps }) => [label, ...steps])));
    const same = a === b;
    return plans.slice(0, same ? 1 : 2).flatMap((plan, i) => lists[i].map(({ label, steps }) => ({
      steps,
      label: [plans.length > 1 && (same ? "A and B" : plan.letter), label].filter(Boolean).join(" "),
      colour: palette[(lists[i].length > 1 ? this.labels.indexOf(label) : plan.which) % palette.length],
      dash: dashes[plan.which].join(" "),
    })));
  }

  draw(plans) {
    this.plans = plans;
    this.curves = this.shown ? this.styledCurves(plans) : [];
    this.figure.property("hidden", this.curves.length === 0);
    if (this.curves.length === 0) return;

    const { clientWidth: width, clientHeight: height } = this.svg.node();
    const { top, right, bottom, left } = Chart.margin;
    const steps = this.curves.flatMap((curve) => [...curve.steps]);
    const [first, last] = d3.extent(steps, ([period]) => period);
    const x = this.x = d3.scaleLinear([first - 0.5, last + 0.5], [left, width - right]);
    const y = d3.scaleLinear(paddedExtent(d3.extent(steps, ([, value]) => value), 0.06), [height - bottom, top]);
    const corners = (curve) => [...curve.steps].flatMap(([period, value]) => [[x(period - 0.5), y(value)], [x(period + 0.5), y(value)]]);
    this.svg.selectChildren().remove();
    this.svg.append("g").attr("class", "y axis").attr("transform", `translate(${left},0)`)
      .call(withTicks(d3.axisLeft(y), 4).tickSize(left + right - width));
    this.svg.append("g").attr("class", "x axis").attr("transform", `translate(0,${height - bottom})`).call(this.timeAxis(width).tickSizeOuter(0));
    this.svg.selectAll().data(this.curves).join("path").call(Chart.stroke).attr("d", (curve) => d3.line()(corners(curve)));
    this.cursor = this.svg.append("line").attr("class", "cursor").attr("y1", top).attr("y2", height - bottom);
    this.readOut(null);
    const entries = this.key.text("").selectAll().data(this.curves.filter((curve) => curve.label)).join("span");
    entries.append("svg").append("path").attr("d", "M0,4H22").call(Chart.stroke);
    entries.append("span").text((curve) => curve.label);
  }

  /** Returns the times of the plans, if they have the same ones. */
  timeline() {
    const [a, b = a] = this.plans;
    return a.times && a.times[0] === b.times?.[0] && a.times.at(-1) === b.times.at(-1) ? a : {};
  }

  /** A time is marked where its period starts, and the number of a period in its middle. */
  timeAxis(width) {
    const axis = d3.axisBottom(this.x);
    const ticks = this.timeline().ticks?.[width > 480 ? 1 : 0];
    if (!ticks) return axis.tickValues(this.x.ticks(width / 70).filter(Number.isInteger)).tickFormat(String);
    return axis.tickValues(ticks.map(({ index }) => index + 0.5)).tickFormat((_, i) => ticks[i].text);
  }

  static stroke(paths) {
    paths.attr("class", "curve").attr("stroke", (curve) => curve.colour).attr("stroke-dasharray", (curve) => curve.dash);
  }

  /** Shows the values in a period, on the side away from the pointer. */
  readOut(period) {
    const lines = this.curves.filter(({ steps }) => steps.has(period))
      .map(({ label, steps }) => `${label || this.name}: ${formatValue(steps.get(period))}`);
    this.cursor.attr("visibility", lines.length ? null : "hidden");
    this.tooltip.property("hidden", lines.length === 0);
    if (lines.length === 0) return;
    const x = this.x(period);
    this.cursor.attr("x1", x).attr("x2", x);
    this.tooltip.text([this.timeline().times?.[period - 1] ?? `period ${period}`, ...lines].join("\n")).style("left", `${x}px`).style("translate", aside(x, this.x.range()[1]));
  }
}
