// Puts the page together.

function buildViews() {
  const scatter = new Scatter();
  listenToKeys(scatter);
  buildZoomButtons(scatter);
  buildAxisChoice();
  buildColourChoice();
  buildLimits();
  buildDownloads();
  buildDetails();
  new SolutionView();
  if (objectives.length > 2) {
    new Parallel();
    // The limits give up their place under the plot.
    document.getElementById("details").before(document.getElementById("limits"));
  }
  if (points.length === 1) choose(points[0], null);
  return scatter;
}

d3.select("#empty").property("hidden", points.length > 0);
d3.selectAll("main, #keys").property("hidden", points.length === 0);
d3.select("#scatter").property("hidden", objectives.length === 1 && points.length === 1);
d3.select("#parallel").property("hidden", objectives.length < 3);
buildLegend();
const scatter = points.length > 0 ? buildViews() : null;
