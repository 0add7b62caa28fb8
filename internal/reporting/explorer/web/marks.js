// Colours, shapes and canvases. Fronts differ in shape as well as colour, and chosen points carry a letter.

// The colours of Okabe and Ito, which colour-blind readers can tell apart.
const palette = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9"];
const shapes = [d3.symbolCircle, d3.symbolSquare, d3.symbolTriangle, d3.symbolDiamond, d3.symbolCross, d3.symbolStar];
const ink = "#1c2329";
const excludedColour = "#ccd2d8";
const fontFamily = getComputedStyle(document.body).fontFamily;
const letters = ["A", "B"];
const dashes = [[], [5, 3]];

// Viridis grows steadily lighter. Its last tenth is too pale on white.
const ramp = d3.quantize((t) => d3.interpolateViridis(0.9 * t), 32);

function frontColour(front) {
  return palette[front.index % palette.length];
}

/** Returns the function that gives a selected point its colour. */
function pointColours() {
  const k = state.colour;
  if (k < 0) return (point) => frontColour(point.front);
  const scale = d3.scaleQuantize(quantities[k].extent, ramp).unknown(excludedColour);
  return (point) => scale(point.values[k]);
}

function pixelRatio() {
  return state.resolution ?? devicePixelRatio;
}

/** Sizes and clears a canvas, and returns a context that draws in CSS pixels. */
function clearedContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const [columns, rows] = [width, height].map((length) => Math.round(length * pixelRatio()));
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  const context = canvas.getContext("2d");
  context.setTransform(pixelRatio(), 0, 0, pixelRatio(), 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

// The front with most points gets dots, and the others open markers on top, so that coinciding points all show.
const frontsBySize = d3.sort(fronts, (front) => -front.points.length);
const markerSize = 18;

/** Returns a small canvas with the marker of a front. */
function drawMarker(front, colour) {
  const canvas = document.createElement("canvas");
  const context = clearedContext(canvas, markerSize, markerSize);
  const rank = frontsBySize.indexOf(front);
  const area = (front.points.length > 2000 ? 10 : front.points.length > 200 ? 18 : 40) * (rank > 0 ? 1.8 : 1);
  context.translate(markerSize / 2, markerSize / 2);
  d3.symbol(shapes[rank % shapes.length], area).context(context)();
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.4 });
  if (rank > 0) context.stroke();
  else context.fill();
  return canvas;
}

/** Rings a chosen point, and sets its letter beside it. */
function drawChosen(context, x, y, letter) {
  const [dx, dy] = [x > context.canvas.clientWidth - 24 ? -15 : 15, y < 24 ? 15 : -13];
  Object.assign(context, { font: "bold 14px sans-serif", textAlign: "center", textBaseline: "middle", fillStyle: ink });
  context.beginPath();
  context.arc(x, y, 7, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: "white", lineWidth: 4.5 }).stroke();
  context.strokeText(letter, x + dx, y + dy);
  Object.assign(context, { strokeStyle: ink, lineWidth: 2 }).stroke();
  context.fillText(letter, x + dx, y + dy);
}

/** Returns the CSS shift that puts a tooltip beside a position, towards the middle of a length. */
function aside(position, length) {
  return position > length / 2 ? "calc(-100% - 10px)" : "10px";
}

/** Returns a function that has draw run before the next frame, once however often it is called. */
function oncePerFrame(draw) {
  let request;
  return () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(draw);
  };
}
