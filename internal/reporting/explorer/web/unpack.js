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
