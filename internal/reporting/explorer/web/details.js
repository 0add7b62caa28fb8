// The chosen points: their objectives, their difference, and the exchange rate at A.

function buildDetails() {
  d3.select("#keep").on("click", () => choose(state.a, state.a));
  d3.select("#forget").on("click", () => choose(null, null));
  d3.select("#start").text(objectives.every((o) => o.sign) ? "Knee" : "Middle").on("click", () => choose(startingPoint(), state.b));
  events.on("choice.details axes.details quantities.details", showDetails);
  showDetails();
}

function showDetails() {
  const chosen = chosenPoints();
  const kept = state.a !== null && state.a === state.b;
  d3.selectAll("#keep, #forget").property("disabled", !state.a);
  d3.select("#invitation").property("hidden", Boolean(state.a));
  d3.select("#reason").text(state.a === startingPoint() && points.length > 1 ? `the ${d3.select("#start").text().toLowerCase()} of the front` : "");
  d3.select("#spoken").text(state.a ? describePoint(state.a).join("; ") : "");
  const table = d3.select("#values").property("hidden", !state.a);
  const rates = d3.select("#rates").text("");
  if (!state.a) return;
  const header = chosen.map((point, i) => `${kept ? "A and B" : letters[i]}: ${formatPoint(point)}`);
  fillTable(table, ["objective", ...header, ...(chosen.length > 1 ? ["A − B"] : [])],
    quantities.map((o, k) => [o.title, ...comparedCells(chosen.map((point) => point.values[k]))]));
  if (kept) rates.append("p").attr("class", "hint").text("Now choose another point to compare with this one.");
  if (objectives.length > 1 && Math.max(state.x, state.y) < objectives.length) showRates(rates);
}

function showRates(box) {
  const sentences = exchangeRates(state.a, state.x, state.y).map((rate) => describeRate(rate, state.a.front));
  const condition = objectives.length > 2 ? ", fitted to nearby points with the other objectives held equal" : "";
  box.append("p").attr("class", "hint").text(`Exchange rate at A${condition}${state.inSpace ? "" : " (dashed in the plot)"}`);
  box.selectAll().data(sentences.length ? sentences : ["The nearby points give no rate between these two objectives."])
    .join("p").attr("class", "rate").text(String);
}
