// The proven gap. Every feasible solution is matched by a point of the front to within
// front.slack[k] in each objective k. So none lies beyond the front's staircase moved by
// the slack, and what the front may have missed lies between the two staircases. This
// holds for any two of the objectives.

/** Returns the points that no other beats in objectives x and y, from the best in x to the best in y. */
function staircase(candidates, x, y) {
  const cost = (k) => (point) => objectives[k].sign * point.values[k];
  const steps = [];
  for (const point of d3.sort(candidates, cost(x), cost(y))) {
    if (steps.length === 0 || cost(y)(point) < cost(y)(steps.at(-1))) steps.push(point);
  }
  return steps;
}

/** Returns the corners of the band of a front, whose two ends are at infinity. */
function bandOutline(front, x, y) {
  const [signX, signY] = [objectives[x].sign, objectives[y].sign];
  const steps = staircase(front.points, x, y);
  const edge = (slackX, slackY) => {
    const corners = [];
    let height = signY * Infinity;
    for (const { values } of steps) {
      const position = values[x] - signX * slackX;
      corners.push([position, height]);
      height = values[y] - signY * slackY;
      corners.push([position, height]);
    }
    return [...corners, [signX * Infinity, height]];
  };
  return [...edge(0, 0), ...edge(front.slack[x], front.slack[y]).reverse()];
}

/** Returns the bands for the plot's axes. */
function bands() {
  const { x, y } = state;
  if (x === y || state.inSpace || !quantities[x].sign || !quantities[y].sign) return [];
  return fronts.filter((front) => front.gap > 0 && front.points.length > 0)
    .map((front) => ({ front, outline: bandOutline(front, x, y) }));
}
