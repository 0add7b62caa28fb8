// The keys of a plot, which is a Scatter or a Space.

// A page key passes this share of the selection, and Shift with an arrow this share of the view.
const pageShare = 0.05;
const panShare = 0.2;

function listenToKeys(plot) {
  /** Moves point A by so many of the selected points, in the order of quantity k. */
  const step = (k, count) => {
    const order = d3.sort(state.selection, (point) => point.values[k]);
    if (order.length === 0) return;
    const place = order.indexOf(state.a);
    const from = place >= 0 ? place : count > 0 ? -1 : order.length;
    const next = order[Math.max(0, Math.min(order.length - 1, from + count))];
    choose(next, state.b);
    plot.reveal(next);
  };
  const arrow = (right, up) => (event) => {
    if (event.shiftKey) plot.pan(right * panShare, up * panShare);
    else step(right ? state.x : state.y, right + up);
  };
  const page = () => Math.ceil(pageShare * state.selection.length);
  const actions = new Map([
    ["ArrowRight", arrow(1, 0)],
    ["ArrowLeft", arrow(-1, 0)],
    ["ArrowUp", arrow(0, 1)],
    ["ArrowDown", arrow(0, -1)],
    ["PageUp", () => step(state.x, page())],
    ["PageDown", () => step(state.x, -page())],
    ["Home", () => step(state.x, -Infinity)],
    ["End", () => step(state.x, Infinity)],
    ["Enter", () => choose(state.a, state.a)],
    ["Escape", () => choose(null, null)],
    ["+", () => plot.zoomBy(2)],
    ["=", () => plot.zoomBy(2)],
    ["-", () => plot.zoomBy(1 / 2)],
    ["0", () => plot.showAll()],
  ]);
  plot.surface.on("keydown", (event) => {
    if (!actions.has(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions.get(event.key)(event);
  });
}
