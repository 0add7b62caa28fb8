// Puts the page together.

function buildViews() {
  const scatter = new Scatter();
  const space = new Space();
  listenToKeys(scatter);
  listenToKeys(space);
  buildZoomButtons(scatter, space);
  buildAxisChoice();
  buildPictureButtons();
  buildColourChoice();
  buildLimits();
  buildDownloads();
  buildDetails();
  new SolutionView();
  if (objectives.length > 2) new Parallel();
  // They go to whichever column is shorter.
  if (variableNames.length === 0 || objectives.length > 2) document.getElementById("solution").after(...document.querySelectorAll("#limits, #table"));
  new PointTable();
  choose(startingPoint(), null);
  return { scatter, space };
}

d3.select("#empty").property("hidden", points.length > 0);
d3.selectAll("main, #keys").property("hidden", points.length === 0);
d3.select("#scatter").property("hidden", objectives.length === 1 && points.length === 1);
d3.select("#parallel").property("hidden", objectives.length < 3);
buildLegend();
d3.select("#table").property("hidden", points.length === 1);
const { scatter, space } = points.length > 0 ? buildViews() : {};
