// A view as a PNG file, with the titles and keys that the page shows in menus.

// Pixels of the file for each of the page.
const pictureRatio = 3;
const pictureMargin = { top: 60, right: 28, bottom: 52, left: 104 };

/** Returns an image of an SVG element and the margin around it, with the page's styles written in. */
async function imageOf(svg, width, height) {
  const copy = svg.cloneNode(true);
  const copies = copy.querySelectorAll("*");
  svg.querySelectorAll("*").forEach((element, i) => {
    const style = getComputedStyle(element);
    for (const name of ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-linejoin", "paint-order", "font", "text-anchor"]) {
      copies[i].style.setProperty(name, style.getPropertyValue(name));
    }
  });
  d3.select(copy).attr("width", width * pictureRatio).attr("height", height * pictureRatio)
    .attr("viewBox", [-pictureMargin.left, -pictureMargin.top, width, height].join(" "));
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}` });
  await image.decode();
  return image;
}

/** Draws what the colours and the markers mean, in a row. */
function drawKey(context, x, y) {
  const write = (text, gap) => {
    Object.assign(context, { fillStyle: ink }).fillText(text, x, y);
    x += context.measureText(text).width + gap;
  };
  for (const front of fronts.filter(({ shown }) => shown && fronts.length > 1)) {
    context.drawImage(drawMarker(front, frontColour(front)), x, y - markerSize / 2, markerSize, markerSize);
    x += markerSize;
    write(front.label, 14);
  }
  if (state.colour < 0) return;
  const { title, extent } = quantities[state.colour];
  write(`${title}:  ${formatValue(extent[0], 3)}`, 5);
  for (const colour of ramp) Object.assign(context, { fillStyle: colour }).fillRect(x += 3, y - 5, 4, 10);
  x += 12;
  write(formatValue(extent[1], 3), 0);
}

async function composePicture(box, [across, upright]) {
  const { top, right, bottom, left } = pictureMargin;
  const [width, height] = [left + box.clientWidth + right, top + box.clientHeight + bottom];
  const picture = document.createElement("canvas");
  const context = clearedContext(picture, width, height);
  Object.assign(context, { fillStyle: "white" }).fillRect(0, 0, width, height);
  for (const layer of box.querySelectorAll(":scope > canvas, :scope > svg")) {
    if (layer instanceof HTMLCanvasElement) context.drawImage(layer, left, top, box.clientWidth, box.clientHeight);
    else context.drawImage(await imageOf(layer, width, height), 0, 0, width, height);
  }
  Object.assign(context, { font: `bold 15px ${fontFamily}`, fillStyle: ink, textBaseline: "middle" }).fillText(document.title, left, 18, box.clientWidth);
  context.font = `13px ${fontFamily}`;
  drawKey(context, left, 42);
  Object.assign(context, { textAlign: "center", fillStyle: ink }).fillText(across ?? "", left + box.clientWidth / 2, height - 14, box.clientWidth);
  context.rotate(-Math.PI / 2);
  context.fillText(upright ?? "", -top - box.clientHeight / 2, 14, box.clientHeight);
  return picture;
}

/** Redraws the views at the resolution of the file, and saves one of them. */
async function savePicture(id, name, axisTitles = []) {
  const box = document.getElementById(id);
  setResolution(pictureRatio);
  try {
    do await new Promise(requestAnimationFrame); while (box.querySelector("[aria-busy=true]"));
    const picture = await composePicture(box, axisTitles);
    saveFile(name, await new Promise((resolve) => picture.toBlob(resolve)));
  } finally {
    setResolution(null);
  }
}

function buildPictureButtons() {
  d3.select("#save-plot").on("click", () => (state.inSpace ? savePicture("space", "front-3d.png")
    : savePicture("plot", "front.png", [state.x, state.y].map((k) => axisTitle(quantities[k])))));
  d3.select("#save-lines").on("click", () => savePicture("lines", "front-parallel.png"));
}
