// Numbers and names for people to read. Users' text reaches the page only through text nodes.

const shownDigits = 6;

/** Rounds to so many significant digits, but keeps those before the decimal point. */
function formatValue(value, digits = shownDigits) {
  if (Number.isNaN(value)) return "";
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-5)) return d3.format(`.${digits - 1}~e`)(value);
  return d3.format(size >= 10 ** digits ? ",.0f" : `,.${digits}~r`)(value);
}

function formatChange(change) {
  return (change > 0 ? "+" : "") + formatValue(change);
}

function counted(count, noun) {
  return `${formatValue(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function clipped(text, length) {
  const letters = [...text];
  return letters.length > length ? letters.slice(0, length - 1).join("") + "…" : text;
}

function formatPoint(point) {
  return (fronts.length > 1 ? `${point.front.label}, ` : "") + `point ${point.number}`;
}

/** Returns the lines that describe a point. */
function describePoint(point) {
  return [formatPoint(point), ...quantities.map((o, k) => `${o.title}: ${formatValue(point.values[k])}`)];
}

function axisTitle({ title, sign, sense }) {
  return title + (sign ? `, ${sense}imize` : "");
}

/** Returns the d3 format that gives the ticks of a scale as many digits as tell them apart. */
function tickSpecifier(scale) {
  const size = d3.max(scale.domain(), Math.abs);
  return size >= 1e10 || size < 1e-4 ? "~e" : ",~f";
}

/** Gives a d3 axis about so many ticks. */
function withTicks(axis, count) {
  return axis.ticks(count, tickSpecifier(axis.scale()));
}

/** Returns the range of some values, widened by a share of it at each end. It is never empty. */
function paddedExtent([low, high], share) {
  const padding = high > low ? share * (high - low) : Math.abs(low) / 10 || 1;
  return [low - padding, high + padding];
}

/** Replaces the contents of a table. The first cell of each row heads it. */
function fillTable(table, header, rows) {
  table.selectChildren().remove();
  table.append("thead").append("tr").selectAll().data(header).join("th").text(String);
  const lines = table.append("tbody").selectAll().data(rows).join("tr");
  lines.append("th").attr("scope", "row").text((row) => row[0]);
  lines.selectAll().data((row) => row.slice(1)).join("td").text(String);
}

/** Returns the cells for a quantity at one point, or at two with their difference. */
function comparedCells(values) {
  const cells = values.map((value) => (value === undefined ? "" : formatValue(value)));
  if (values.length === 2) cells.push(values.includes(undefined) ? "" : formatChange(values[0] - values[1]));
  return cells;
}
