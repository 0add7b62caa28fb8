// The local exchange rate: how much of objective y goes with one unit of objective x near a point.
// Each rate is { slope, side }, where side is -1 or 1 if it holds only towards less or more x.

// The spacing of a dense front is noise, so a secant spans at least this share of the front's range.
const secantSpan = 0.01;
const neighboursPerObjective = 4;
// A fit is refused if an objective varies independently of the others by less than this share.
const leastIndependence = 1e-3;

function exchangeRates(point, x, y) {
  if (x === y || Math.max(x, y) >= objectives.length) return [];
  const rates = objectives.length === 2 ? [-1, 1].map((side) => secantRate(point, x, y, side)) : [fittedRate(point, x, y)];
  // Where both objectives improve together nothing is exchanged.
  return rates.filter((rate) => rate && rate.slope * objectives[x].sign * objectives[y].sign <= 0);
}

function rangeOn(front, k) {
  const [low, high] = d3.extent(front.values, (values) => values[k]);
  return high - low;
}

/** Returns a function for the distance from a point, with each objective scaled to the range of its front. */
function distanceFrom(point) {
  const ranges = objectives.map((_, k) => rangeOn(point.front, k) || 1);
  return ({ values }) => Math.sqrt(ranges.reduce((sum, range, k) => sum + ((values[k] - point.values[k]) / range) ** 2, 0));
}

/** With two objectives each side has its own rate, so that a kink shows. */
function secantRate(point, x, y, side) {
  const distance = distanceFrom(point);
  const beyond = point.front.points.filter((other) => side * (other.values[x] - point.values[x]) > 0);
  const end = d3.least(beyond.filter((other) => distance(other) >= secantSpan), distance) ?? d3.greatest(beyond, distance);
  return end && { side, slope: (end.values[y] - point.values[y]) / (end.values[x] - point.values[x]) };
}

/**
 * With more, the rate is the coefficient of x in the least-squares plane through the nearest points.
 * That is the slope between what is left of x and y once the other objectives are projected out
 * (Frisch and Waugh, 1933).
 */
function fittedRate(point, x, y) {
  const distances = point.front.points.map(distanceFrom(point));
  const count = Math.min(distances.length, neighboursPerObjective * objectives.length);
  const nearest = d3.quickselect(d3.range(distances.length), count - 1, 0, Infinity, (i, j) => distances[i] - distances[j]).slice(0, count);
  const dot = (u, v) => d3.sum(u, (entry, i) => entry * v[i]);
  const basis = [nearest.map(() => 1)];
  const residual = (column) => basis.reduce((rest, direction) => {
    const share = dot(rest, direction) / dot(direction, direction);
    return rest.map((entry, i) => entry - share * direction[i]);
  }, column);
  const column = (k) => nearest.map((row) => point.front.values[row][k] - point.values[k]);
  const independentPart = (k) => {
    const rest = residual(column(k));
    return Math.hypot(...rest) > leastIndependence * Math.hypot(...column(k)) ? rest : null;
  };
  for (const k of objectives.keys()) {
    const direction = k !== x && k !== y && independentPart(k);
    if (direction) basis.push(direction);
  }
  const restX = independentPart(x);
  return restX && { side: 0, slope: dot(restX, residual(column(y))) / dot(restX, restX) };
}

/** Puts a rate in words, for a round step in x of a few hundredths of its range at most. */
function describeRate({ slope, side }, front) {
  const [x, y] = [objectives[state.x], objectives[state.y]];
  const step = (side || -x.sign || 1) * 10 ** Math.floor(Math.log10(rangeOn(front, state.x) / 25));
  const by = (change, { name, unit }) =>
    [name, "by", formatValue(Number(Math.abs(change).toPrecision(3))), unit].filter(Boolean).join(" ");
  return `${step > 0 ? "Raising" : "Lowering"} ${by(step, x)} ${slope * step > 0 ? "raises" : "lowers"} ${by(slope * step, y)}.` +
    describeWaterValue(x, y, slope);
}

/** Gives the rate between the revenue of a hydro plant and its stored water as a price. */
function describeWaterValue(x, y, slope) {
  const [money, water, price] = x.price ? [y, x, slope] : [x, y, 1 / slope];
  if (money.name !== "revenue" || !water.price || !Number.isFinite(price)) return "";
  return ` That is a water value of ${formatValue(Math.abs(price), 3)} ${water.price}.`;
}
