// Reads the solutions that pack.go wrote. Only the blocks that are asked for are inflated.

async function inflateBlock(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new DataView(await new Response(stream).arrayBuffer());
}

/** Returns the values of a point's solution, in the order of its front's names. */
async function solutionOf({ front: { solutions }, row }) {
  const block = Math.floor(row / solutions.blockRows);
  if (solutions.latest?.block !== block) solutions.latest = { block, inflated: inflateBlock(solutions.blocks[block]) };
  const view = await solutions.latest.inflated;
  const size = Float64Array.BYTES_PER_ELEMENT;
  const rows = view.byteLength / size / solutions.names.length;
  return solutions.names.map((_, column) => view.getFloat64(size * (column * rows + row % solutions.blockRows), true));
}

/** Returns the value of a variable at each point of a front, or none if the front lacks it. */
async function columnOf({ solutions }, name) {
  const column = solutions?.names.indexOf(name) ?? -1;
  const size = Float64Array.BYTES_PER_ELEMENT;
  const values = [];
  for (const block of column < 0 ? [] : solutions.blocks) {
    const view = await inflateBlock(block);
    const rows = view.byteLength / size / solutions.names.length;
    for (let row = 0; row < rows; row++) values.push(view.getFloat64(size * (column * rows + row), true));
  }
  return values;
}
