// The solutions of the chosen points: which curves to show, and the table of variables.

class SolutionView {
  static mostRows = 500;
  // Values that agree to this share of their size differ only by rounding.
  static rounding = 1e-9;

  section = d3.select("#solution");
  // For each chosen point with a solution: { letter, which, values, names, charts }.
  plans = [];

  constructor() {
    const charts = fronts.flatMap((front) => front.solutions?.charts ?? []);
    this.charts = d3.groups(charts, (chart) => chart.name).map(([name, same]) => new Chart(name, same));
    // The panels of all reservoirs share one box.
    const groups = d3.groups(this.charts, (chart) => (chart.isPanel ? "each reservoir" : chart.name));
    const choices = d3.select("#chart-choice").selectAll().data(groups).join("label");
    choices.append("input").attr("type", "checkbox").property("checked", ([, group]) => group[0].shown).on("change", (event, [, group]) => {
      for (const chart of group) chart.shown = event.target.checked;
      this.drawCharts();
    });
    choices.append("span").text(([name]) => name);
    d3.select("#variables").property("open", charts.length === 0).on("toggle input", () => this.listVariables());
    events.on("choice.solution", () => this.load());
    window.addEventListener("resize", oncePerFrame(() => this.drawCharts()));
  }

  async load() {
    this.section.attr("aria-busy", true);
    const request = this.request = Promise.all(chosenPoints().map(async (point, which) =>
      point.front.solutions && { ...point.front.solutions, which, letter: letters[which], values: await solutionOf(point) }));
    const plans = await request;
    if (request !== this.request) return;
    this.plans = plans.filter(Boolean);
    this.section.property("hidden", this.plans.length === 0).attr("aria-busy", false);
    this.section.select("h2").text(`Solution of ${this.plans.map((plan) => plan.letter).join(" and ")}`);
    this.drawCharts();
    this.listVariables();
  }

  drawCharts() {
    for (const chart of this.charts) chart.draw(this.plans);
  }

  listVariables() {
    const box = d3.select("#variables");
    if (!box.property("open")) return;
    const comparing = this.plans.length > 1;
    const variables = new Map();
    this.plans.forEach(({ names, values, times }, i) => names.forEach((name, column) => {
      if (times && name.startsWith("time[")) return;
      if (!variables.has(name)) variables.set(name, this.plans.map(() => undefined));
      variables.get(name)[i] = values[column];
    }));
    const differ = (a, b) => !(Math.abs(a - b) <= SolutionView.rounding * Math.max(Math.abs(a), Math.abs(b)));
    const notable = ([a, b]) => differ(a, comparing ? b : 0);
    const sought = box.select("#search").property("value").trim().toLowerCase();
    const all = !box.select("#notable").property("checked");
    const found = [...variables].filter(([name, values]) => name.toLowerCase().includes(sought) && (all || notable(values)));
    const listed = found.slice(0, SolutionView.mostRows);
    box.select("label span").text(comparing ? "only those that differ" : "only those that are not zero");
    fillTable(box.select("table"), ["variable", ...this.plans.map((plan) => plan.letter), ...(comparing ? ["A − B"] : [])],
      listed.map(([name, values]) => [name, ...comparedCells(values)]));
    box.select(".hint").text(`${formatValue(found.length)} of ${counted(variables.size, "variable")}` +
      (found.length > listed.length ? `; the first ${listed.length} are listed, so search for the others.` : "."));
  }
}
