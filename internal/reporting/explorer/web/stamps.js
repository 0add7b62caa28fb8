// A layer of markers, stamped pixel by pixel. A canvas takes several times as long to draw 10,000 of them.

class Stamps {
  canvas = document.createElement("canvas");

  /** Empties the layer. Its border of one marker's width spares every stamp a check of bounds. */
  clear(width, height) {
    this.ratio = pixelRatio();
    const [columns, rows] = [width, height].map((length) => Math.ceil((length + 2 * markerSize) * this.ratio));
    if (this.image?.width === columns && this.image.height === rows) {
      this.image.data.fill(0);
      return;
    }
    Object.assign(this.canvas, { width: columns, height: rows });
    this.image = new ImageData(columns, rows);
    this.markers = fronts.map(() => new Map());
  }

  /** Returns a marker's colour, and for each pixel that it touches the offset in the layer and the share covered. */
  marker(front, colour) {
    const known = this.markers[front.index];
    if (!known.has(colour)) {
      const drawn = drawMarker(front, colour);
      const { data, width } = drawn.getContext("2d").getImageData(0, 0, drawn.width, drawn.height);
      const pixels = d3.range(data.length / 4).filter((i) => data[4 * i + 3] > 0);
      known.set(colour, {
        colour: d3.rgb(colour),
        offsets: Int32Array.from(pixels, (i) => 4 * (Math.floor(i / width) * this.image.width + i % width)),
        covers: Float32Array.from(pixels, (i) => data[4 * i + 3] / 255),
      });
    }
    return known.get(colour);
  }

  /** Puts a marker over those before it, by the rule of Porter and Duff. The position must be in view. */
  stamp({ colour: { r, g, b }, offsets, covers }, x, y) {
    const { data, width } = this.image;
    const corner = 4 * (Math.round((y + markerSize / 2) * this.ratio) * width + Math.round((x + markerSize / 2) * this.ratio));
    for (let i = 0; i < offsets.length; i++) {
      const at = corner + offsets[i];
      const opacity = covers[i] + (1 - covers[i]) * data[at + 3] / 255;
      const share = covers[i] / opacity;
      data[at] += share * (r - data[at]);
      data[at + 1] += share * (g - data[at + 1]);
      data[at + 2] += share * (b - data[at + 2]);
      data[at + 3] = 255 * opacity;
    }
  }

  copyTo(context) {
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
    context.drawImage(this.canvas, -markerSize, -markerSize, this.canvas.width / this.ratio, this.canvas.height / this.ratio);
  }
}
