// The sortable table of the selected points. Only the rows in view exist, so its size does not matter.

class PointTable {
  static rowHeight = 25;
  static rowsAtOnce = 40;

  box = d3.select("#table .scroll");
  // The index of the quantity to sort by, or -1 for the points' numbers.
  column = -1;
  ascending = true;
  refresh = oncePerFrame(() => this.draw());

  constructor() {
    this.box.on("scroll", this.refresh).on("keydown", (event) => this.step(event));
    events.on("quantities.table", () => this.sort());
    events.on("selection.table", () => this.filter());
    events.on("choice.table", () => this.reveal());
    this.sort();
  }

  sortBy(column) {
    Object.assign(this, { column, ascending: column !== this.column || !this.ascending });
    this.sort();
    this.box.property("scrollTop", 0);
  }

  /** Points that lack the value come last. */
  sort() {
    const valueOf = ({ number, values }) => (this.column < 0 ? number : values[this.column]);
    this.sorted = d3.sort(points, (point) => (this.ascending ? 1 : -1) * valueOf(point));
    const headings = this.box.select("thead tr").selectAll("th").data(["point", ...quantities.map((quantity) => quantity.title)])
      .join((added) => added.append("th").call((heading) => heading.append("button")))
      .attr("aria-sort", (_, i) => (i - 1 !== this.column ? null : this.ascending ? "ascending" : "descending"));
    headings.select("button").text(String).each((_, i, buttons) => d3.select(buttons[i]).on("click", () => this.sortBy(i - 1)));
    this.filter();
  }

  filter() {
    this.rows = this.sorted.filter((point) => point.selected);
    this.draw();
  }

  step(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const next = this.rows[Math.max(0, this.rows.indexOf(state.a) + step)];
    if (next) choose(next, state.b);
  }

  reveal() {
    const box = this.box.node();
    const top = this.rows.indexOf(state.a) * PointTable.rowHeight;
    const room = box.clientHeight - box.querySelector("thead").offsetHeight - PointTable.rowHeight;
    if (top >= 0 && (top < box.scrollTop || top > box.scrollTop + room)) box.scrollTop = top - room / 2;
    this.draw();
  }

  draw() {
    const { rowHeight, rowsAtOnce } = PointTable;
    const first = Math.max(0, Math.min(Math.floor(this.box.property("scrollTop") / rowHeight), this.rows.length - rowsAtOnce));
    const shown = this.rows.slice(first, first + rowsAtOnce);
    const chosen = chosenPoints();
    const heading = (point) => [fronts.length > 1 && point.front.label, point.number, letters[chosen.indexOf(point)]].filter((part) => part || part === 0).join(" ");
    this.box.select("tbody").style("--above", `${first * rowHeight}px`).style("--below", `${(this.rows.length - first - shown.length) * rowHeight}px`)
      .selectAll("tr").data(shown).join("tr").style("height", `${rowHeight}px`).classed("chosen", (point) => chosen.includes(point))
      .on("click", (event, point) => chooseByClick(point, event))
      .selectAll("td").data((point) => [heading(point), ...point.values.map((value) => formatValue(value))]).join("td").text(String);
  }
}
