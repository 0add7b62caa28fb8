// The legend, the controls around the scatter plot, and the table of limits.

function describeFront({ points: { length }, status, gap, where }) {
  const proof = gap === 0 ? "exact" : gap > 0 ? `proven gap ${formatValue(100 * gap, 3)}%` : status && "no proven gap";
  return [counted(length, "point"), status, proof].filter(Boolean).join(", ") + describeScope(where);
}

/** A run that searched only within limits proves nothing outside them. */
function describeScope(where) {
  return where ? ` where ${where.join(" and ")}` : "";
}

function describeBand({ front: { label, where } }) {
  return `The proven gap${fronts.length > 1 ? ` of ${label}` : ""}: no solution lies beyond this band${describeScope(where)}.`;
}

function buildLegend() {
  const entries = d3.select("#legend").selectAll().data(fronts).join("label");
  if (fronts.length > 1) {
    entries.append("input").attr("type", "checkbox").property("checked", true)
      .on("change", (event, front) => showFront(front, event.target.checked));
    entries.append((front) => drawMarker(front, frontColour(front))).style("width", `${markerSize}px`);
    entries.append("span").text((front) => front.label);
  }
  entries.append("span").attr("class", "hint").text(describeFront);
}

function buildAxisChoice() {
  const [x, y] = [d3.select("#x-axis"), d3.select("#y-axis")];
  for (const menu of [x, y]) {
    menu.selectAll().data(objectives).join("option").attr("value", (_, k) => k)
      .text((o) => o.title + (o.sign ? `, ${o.sense}imize` : ""));
  }
  // Choosing the other axis's objective swaps the two.
  x.on("change", ({ target: { selectedIndex: k } }) => setAxes(k, k === state.y ? state.x : state.y));
  y.on("change", ({ target: { selectedIndex: k } }) => setAxes(k === state.x ? state.y : state.x, k));
  const update = () => {
    x.property("value", state.x);
    y.property("value", state.y);
    const keys = bands().map(describeBand);
    d3.select("#band-key").property("hidden", keys.length === 0).text([...keys, "Zoom in if it is too thin to see."].join(" "));
  };
  events.on("axes.controls", update);
  update();
}

function buildColourChoice() {
  d3.select("#colouring").property("hidden", objectives.length < 3);
  const menu = d3.select("#colour").on("change", (event) => setColour(event.target.selectedIndex - 1));
  menu.selectAll().data(["by front", ...objectives.map((o) => `by ${clipped(o.name, 24)}`)]).join("option").text(String);
  menu.property("selectedIndex", state.colour + 1);
  const update = () => {
    const key = d3.select("#ramp").text("");
    if (state.colour < 0) return;
    const [low, high] = objectives[state.colour].extent;
    key.append("span").text(formatValue(low, 3));
    key.append("i").style("background", `linear-gradient(to right, ${ramp})`);
    key.append("span").text(formatValue(high, 3));
  };
  events.on("colour.controls", update);
  update();
}

function buildZoomButtons(scatter) {
  d3.select("#zoom-in").on("click", () => scatter.zoomBy(2));
  d3.select("#zoom-out").on("click", () => scatter.zoomBy(1 / 2));
  d3.select("#zoom-reset").on("click", () => scatter.showAll());
  d3.select("#limit-to-view").on("click", () => setLimits([[state.x, scatter.x], [state.y, scatter.y]]
    .map(([k, scale]) => [objectives[k], limitsAround(objectives[k], scale.domain())])));
}

function buildLimits() {
  const open = [-Infinity, Infinity];
  const rows = d3.select("#limits tbody").selectAll().data(objectives).join("tr");
  rows.append("th").attr("scope", "row").text((o) => o.title);
  const fields = rows.selectAll().data((objective) => [0, 1].map((end) => ({ objective, end }))).join("td")
    .append("input").attr("type", "number").attr("step", "any")
    .attr("aria-label", ({ objective, end }) => `${objective.title} ${end ? "at most" : "at least"}`)
    .attr("placeholder", ({ objective, end }) => formatValue(objective.extent[end]))
    .on("input", ({ target }, { objective, end }) =>
      setLimits([[objective, objective.limits.with(end, target.value === "" ? open[end] : target.valueAsNumber)]], target));
  d3.select("#clear-limits").on("click", () => setLimits(objectives.map((objective) => [objective, open])));
  const update = (origin) => {
    fields.attr("aria-invalid", ({ objective: { limits } }) => limits[0] > limits[1])
      .filter((_, i, nodes) => nodes[i] !== origin)
      .property("value", ({ objective, end }) => (Number.isFinite(objective.limits[end]) ? objective.limits[end] : ""));
    d3.select("#count").text(`${formatValue(state.selection.length)} of ${counted(points.length, "point")} selected`);
  };
  events.on("selection.limits", update);
  update();
}
