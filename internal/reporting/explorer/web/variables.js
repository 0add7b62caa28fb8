// Any variable as an axis, a colour or a limit: the dialogue that finds it, and the menus that offer it.

const mostOffered = 100;
const variableNames = [...new Set(fronts.flatMap(({ solutions }) =>
  solutions?.names.filter((name) => !(solutions.times && name.startsWith("time["))) ?? []))];

/** Returns the index of a variable among the quantities. A point without it gets NaN, and is not drawn over it. */
async function addVariable(name) {
  const column = new Map();
  for (const front of fronts) (await columnOf(front, name)).forEach((value, row) => column.set(front.points[row], value));
  const known = quantities.findIndex((quantity, k) => k >= objectives.length && quantity.name === name);
  if (known >= 0) return known;
  for (const point of points) point.values.push(column.get(point) ?? NaN);
  quantities.push({ name, title: name, sign: 0, extent: d3.extent(column.values()), limits: [-Infinity, Infinity] });
  events.call("quantities");
  return quantities.length - 1;
}

/** Lets the reader find a variable, and hands its index among the quantities to use. */
function askForVariable(use) {
  const dialogue = d3.select("#finder");
  const field = dialogue.select("input").property("value", "");
  const take = async (name) => {
    dialogue.attr("aria-busy", true).node().close();
    use(await addVariable(name));
    dialogue.attr("aria-busy", false);
  };
  const matches = () => {
    const sought = field.property("value").trim().toLowerCase();
    return d3.sort(variableNames.filter((name) => name.toLowerCase().includes(sought)), (name) => name.toLowerCase() !== sought);
  };
  const list = () => {
    const found = matches();
    dialogue.select(".scroll").selectAll("button").data(found.slice(0, mostOffered)).join("button").text(String).on("click", (_, name) => take(name));
    dialogue.select(".hint").text(counted(found.length, "variable") + (found.length > mostOffered ? `; type to see more than the first ${mostOffered}` : ""));
  };
  field.on("input", list).on("keydown", (event) => {
    if (event.key !== "Enter" || matches().length === 0) return;
    event.preventDefault();
    take(matches()[0]);
  });
  dialogue.select(".close").on("click", () => dialogue.node().close());
  list();
  dialogue.node().showModal();
}

/** Makes a menu of the quantities that follows state[key]. Its first entry may stand for none, which is -1. */
function buildMenu(id, key, use, none) {
  const menu = d3.select(id);
  const update = () => {
    const entries = quantities.map((quantity, k) => [k, axisTitle(quantity)]);
    if (none) entries.unshift([-1, none]);
    if (variableNames.length > 0) entries.push(["find", "a variable…"]);
    menu.selectAll("option").data(entries).join("option").attr("value", ([value]) => value).text(([, text]) => text);
    menu.property("value", state[key]);
  };
  menu.on("change", ({ target: { value } }) => {
    if (value === "find") askForVariable(use);
    else use(Number(value));
    update();
  });
  events.on(`quantities.${key} axes.${key} colour.${key}`, update);
  update();
}
