// The legend, the controls around the scatter plot, and the table of limits.

function describeFront({ points: { length }, total, status, gap, where }) {
  const proof = gap === 0 ? "exact" : gap > 0 ? `proven gap ${formatValue(100 * gap, 3)}%` : status && "no proven gap";
  return [(length < total ? `${formatValue(length)} of ` : "") + counted(total, "point"), status, proof].filter(Boolean).join(", ") + describeScope(where);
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
  for (const axis of ["x", "y", "z"]) buildMenu(`#${axis}-axis`, axis, (k) => setAxis(axis, k));
  d3.select("#dimensions").property("hidden", objectives.length + variableNames.length < 3);
  d3.select("#flat").on("click", () => setInSpace(false));
  const enter = () => (quantities.length < 3 ? askForVariable(() => quantities.length > 2 && setInSpace(true)) : setInSpace(true));
  d3.select("#spatial").on("click", enter);
  const update = () => {
    d3.select("#flat").attr("aria-pressed", !state.inSpace);
    d3.select("#spatial").attr("aria-pressed", state.inSpace);
    d3.selectAll("#plot, #limit-to-view").property("hidden", state.inSpace);
    d3.selectAll("#space, #height, #turning").property("hidden", !state.inSpace);
    const keys = bands().map(describeBand);
    d3.select("#band-key").property("hidden", keys.length === 0).text([...keys, "Zoom in if it is too thin to see."].join(" "));
  };
  events.on("axes.controls", update);
  update();
}

function buildColourChoice() {
  d3.select("#colouring").property("hidden", objectives.length < 3 && variableNames.length === 0);
  buildMenu("#colour", "colour", setColour, fronts.length > 1 ? "front" : "none");
  const update = () => {
    const key = d3.select("#ramp").text("");
    if (state.colour < 0) return;
    const [low, high] = quantities[state.colour].extent;
    key.append("span").text(formatValue(low, 3));
    key.append("i").style("background", `linear-gradient(to right, ${ramp})`);
    key.append("span").text(formatValue(high, 3));
  };
  events.on("colour.controls", update);
  update();
}

function buildZoomButtons(scatter, space) {
  const plot = () => (state.inSpace ? space : scatter);
  d3.select("#zoom-in").on("click", () => plot().zoomBy(2));
  d3.select("#zoom-out").on("click", () => plot().zoomBy(1 / 2));
  d3.select("#zoom-reset").on("click", () => plot().showAll());
  d3.select("#limit-to-view").on("click", () => setLimits([[state.x, scatter.x], [state.y, scatter.y]]
    .map(([k, scale]) => [quantities[k], limitsAround(quantities[k], scale.domain())])));
}

function buildLimits() {
  d3.select("#add-variable").property("hidden", variableNames.length === 0)
    .on("click", () => askForVariable((k) => document.querySelectorAll("#limits input")[2 * k].focus()));
  events.on("quantities.limits", listLimits);
  listLimits();
}

function listLimits() {
  const open = [-Infinity, Infinity];
  const rows = d3.select("#limits tbody").text("").selectAll().data(quantities).join("tr");
  rows.append("th").attr("scope", "row").text((o) => o.title);
  const fields = rows.selectAll().data((objective) => [0, 1].map((end) => ({ objective, end }))).join("td")
    .append("input").attr("type", "number").attr("step", "any")
    .attr("aria-label", ({ objective, end }) => `${objective.title} ${end ? "at most" : "at least"}`)
    .attr("placeholder", ({ objective, end }) => formatValue(objective.extent[end]))
    .on("input", ({ target }, { objective, end }) =>
      setLimits([[objective, objective.limits.with(end, target.value === "" ? open[end] : target.valueAsNumber)]], target));
  d3.select("#clear-limits").on("click", () => setLimits(quantities.map((quantity) => [quantity, open])));
  const update = (origin) => {
    fields.attr("aria-invalid", ({ objective: { limits } }) => limits[0] > limits[1])
      .filter((_, i, nodes) => nodes[i] !== origin)
      .property("value", ({ objective, end }) => (Number.isFinite(objective.limits[end]) ? objective.limits[end] : ""));
    d3.select("#count").text(`${formatValue(state.selection.length)} of ${counted(points.length, "point")} selected`);
  };
  events.on("selection.limits", update);
  update();
}
