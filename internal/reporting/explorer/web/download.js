// The selection as CSV files, in the layout of those that pareto solve writes.

/** Keeps a spreadsheet from taking a name for a formula, by the rule of the other CSV files. */
function guard(name) {
  return /^[' \t\r\n]*[=+\-@]/.test(name) ? `'${name}` : name;
}

/** Takes rows of [point, values]. Rows from several fronts start with the name of theirs. */
function saveTable(fileName, names, rows) {
  const mixed = new Set(rows.map(([point]) => point.front)).size > 1;
  const records = [
    [...(mixed ? ["front"] : []), "point", ...names.map(guard)],
    ...rows.map(([point, values]) => [...(mixed ? [guard(point.front.label)] : []), point.number, ...values]),
  ];
  saveFile(fileName, new Blob(records.map((record) => d3.csvFormatRow(record) + "\n"), { type: "text/csv;charset=utf-8" }));
}

function saveFile(fileName, file) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: fileName });
  link.click();
  const timeToSave = 60_000;
  setTimeout(() => URL.revokeObjectURL(link.href), timeToSave);
}

function downloadPoints() {
  saveTable("selection.csv", objectives.map((o) => o.name), state.selection.map((point) => [point, point.values.slice(0, objectives.length)]));
}

async function downloadSolutions() {
  const solved = d3.group(state.selection.filter((point) => point.front.solutions), (point) => point.front);
  const names = [...new Set([...solved.keys()].flatMap((front) => front.solutions.names))];
  const rows = [];
  for (const [front, members] of solved) {
    const placeOf = new Map(front.solutions.names.map((name, column) => [name, column]));
    const columns = names.map((name) => placeOf.get(name));
    for (const point of members) rows.push([point, d3.permute(await solutionOf(point), columns)]);
  }
  saveTable("selection-solutions.csv", names, rows);
}

function buildDownloads() {
  const forPoints = d3.select("#download-points").on("click", downloadPoints);
  const forSolutions = d3.select("#download-solutions").on("click", downloadSolutions)
    .property("hidden", !fronts.some((front) => front.solutions));
  events.on("selection.download", () => {
    forPoints.property("disabled", state.selection.length === 0);
    forSolutions.property("disabled", !state.selection.some((point) => point.front.solutions));
  });
}
