// The data, what the reader has chosen, and the events by which the views follow that.

const { objectives, fronts } = JSON.parse(document.getElementById("data").textContent);

fronts.forEach((front, index) => {
  front.index = index;
  front.shown = true;
  front.points = front.values.map((values, row) => ({ front, row, number: front.numbers[row], values, selected: true }));
});

const points = fronts.flatMap((front) => front.points);

objectives.forEach((objective, k) => {
  objective.extent = d3.extent(points, (point) => point.values[k]);
  objective.limits = [-Infinity, Infinity];
  // sign * value is to be minimized. It is 0 if the sense is unknown.
  objective.sign = { min: 1, max: -1 }[objective.sense] ?? 0;
});

// What can be an axis, a colour or a limit: the objectives, and then the variables that the reader adds.
// A point has a value for each.
const quantities = [...objectives];

const state = {
  // The indices of the quantities on the plot's axes, and of the one that colours points, or -1.
  x: 0,
  y: Math.min(1, objectives.length - 1),
  z: Math.min(2, objectives.length - 1),
  colour: objectives.length > 2 && fronts.length === 1 ? 2 : -1,
  inSpace: objectives.length === 3 && points.length > 1,
  // The pixels of a canvas for each of the page while a picture is saved, and otherwise null.
  resolution: null,
  // The points of the shown fronts that are within all limits.
  selection: points,
  // The chosen point, and the one it is compared with.
  a: null,
  b: null,
};

const events = d3.dispatch("axes", "colour", "selection", "choice", "quantities", "resolution");

/** Puts quantity k on the axis "x", "y" or "z". If another axis has it, the two swap. */
function setAxis(axis, k) {
  const other = ["x", "y", "z"].find((name) => name !== axis && state[name] === k);
  if (other) state[other] = state[axis];
  state[axis] = k;
  events.call("axes");
}

function setInSpace(inSpace) {
  state.inSpace = inSpace;
  // With two objectives, the third axis starts on a variable.
  if (inSpace && [state.x, state.y].includes(state.z)) state.z = d3.range(quantities.length).find((k) => k !== state.x && k !== state.y);
  events.call("axes");
}

function setResolution(resolution) {
  state.resolution = resolution;
  events.call("resolution");
}

function setColour(k) {
  state.colour = k;
  events.call("colour");
}

/** Takes a list of [objective, [low, high]]. The origin lets a view ignore its own change. */
function setLimits(changes, origin) {
  for (const [objective, limits] of changes) objective.limits = limits;
  reselect(origin);
}

function showFront(front, shown) {
  front.shown = shown;
  reselect();
  const [a, b] = [state.a, state.b].map((point) => (point?.front.shown ? point : null));
  choose(a, b);
}

function reselect(origin) {
  for (const point of points) {
    point.selected = point.front.shown &&
      quantities.every(({ limits }, k) => !limits.some(Number.isFinite) || (limits[0] <= point.values[k] && point.values[k] <= limits[1]));
  }
  state.selection = points.filter((point) => point.selected);
  events.call("selection", null, origin);
}

/** Returns the knee of the first front that has points, or its middle if a sense is unknown. */
function startingPoint() {
  const { front } = points[0];
  return front.points[front.start];
}

function choose(a, b) {
  Object.assign(state, a ? { a, b } : { a: b, b: null });
  events.call("choice");
}

/** A click chooses point A, and one with Shift point B. */
function chooseByClick(point, event) {
  if (point && event.shiftKey) choose(state.a, point);
  else if (point) choose(point, state.b);
}

/** Returns none, A, or A and another point B. */
function chosenPoints() {
  return [...new Set([state.a, state.b])].filter(Boolean);
}

/** Returns the limits that round a range outwards to a thousandth of its width, and leave out those that exclude nothing. */
function limitsAround(objective, range) {
  const [low, high] = d3.extent(range);
  const [roundLow, roundHigh] = d3.nice(low, high, 1000);
  return [low <= objective.extent[0] ? -Infinity : roundLow, high >= objective.extent[1] ? Infinity : roundHigh];
}
