// Pointing and clicking in a plot, which is a Scatter or a Space.

// How near the pointer must be to a point, in pixels.
const pointerReach = 24;

function listenToPointer(plot) {
  const pointAt = (event) => {
    const [x, y] = d3.pointer(event, plot.canvas);
    const distance = (point) => {
      const at = plot.position(point);
      return Math.hypot(at[0] - x, at[1] - y);
    };
    const nearest = d3.least(state.selection, distance);
    return nearest && distance(nearest) <= pointerReach ? nearest : null;
  };
  plot.surface.on("click", (event) => chooseByClick(pointAt(event), event))
    .on("pointermove", (event) => showTooltip(plot, event.buttons ? null : pointAt(event)))
    .on("pointerleave", () => showTooltip(plot, null));
}

function showTooltip(plot, point) {
  const tooltip = d3.select(plot.canvas.parentNode).select(".tooltip").property("hidden", !point);
  if (!point) return;
  const [x, y] = plot.position(point);
  tooltip.text(describePoint(point).join("\n")).style("left", `${x}px`).style("top", `${y}px`)
    .style("translate", `${aside(x, plot.width)} ${aside(y, plot.height)}`);
}
