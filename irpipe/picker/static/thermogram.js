// One frame's temperatures: painting them, and reading them at points, in areas and along lines.

// Dark to light, so that it reads the same without colour vision.
const STOPS = [[4, 4, 20], [66, 16, 104], [147, 38, 103], [221, 81, 58], [252, 165, 10], [252, 255, 164]];

function colour(share) {
  const place = Math.min(Math.max(share, 0), 0.9999) * (STOPS.length - 1);
  const stop = Math.floor(place);
  return STOPS[stop].map((channel, index) => channel + (STOPS[stop + 1][index] - channel) * (place - stop));
}

export class Thermogram {
  constructor(values, [height, width]) {
    Object.assign(this, { values, width, height });
  }

  // Without the extremes, which a foil or a lamp would set.
  range() {
    const known = this.values.filter(Number.isFinite).sort();
    if (!known.length) return [0, 1];
    const [low, high] = [0.005, 0.995].map((share) => known[Math.floor(share * known.length)]);
    return [Math.floor(low * 10) / 10, Math.floor(high * 10 + 1) / 10];
  }

  paint(canvas, low, high) {
    Object.assign(canvas, { width: this.width, height: this.height });
    const pixels = new ImageData(this.width, this.height);
    const palette = Array.from({ length: 256 }, (_, index) => [...colour(index / 255), 255]);
    this.values.forEach((value, index) => {
      const shade = Math.min(Math.max(Math.round((255 * (value - low)) / (high - low || 1)), 0), 255);
      if (Number.isFinite(value)) pixels.data.set(palette[shade], 4 * index);
    });
    canvas.getContext("2d").putImageData(pixels, 0, 0);
  }

  pixel(x, y) {
    return x >= 0 && y >= 0 && x < this.width && y < this.height ? this.values[y * this.width + x] : NaN;
  }

  at(x, y) {
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const mix = (from, to, share) => (share > 1e-6 ? from + (to - from) * share : from);
    const row = (line) => mix(this.pixel(left, line), this.pixel(left + 1, line), x - left);
    return mix(row(top), row(top + 1), y - top);
  }

  within(corners) {
    const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
    const found = [];
    for (let y = Math.ceil(Math.min(...ys)); y <= Math.max(...ys); y++) {
      for (let x = Math.ceil(Math.min(...xs)); x <= Math.max(...xs); x++) {
        if (contains(corners, x, y)) found.push(this.pixel(x, y));
      }
    }
    return found;
  }

  along([[x0, y0], [x1, y1]], width) {
    const length = Math.hypot(x1 - x0, y1 - y0) || 1;
    const steps = Math.ceil(length);
    return Array.from({ length: steps + 1 }, (_, step) => {
      let sum = 0;
      for (let side = (1 - width) / 2; side < width / 2; side++) {
        const [along, across] = [step / steps, side / length];
        sum += this.at(x0 + (x1 - x0) * along - (y1 - y0) * across, y0 + (y1 - y0) * along + (x1 - x0) * across);
      }
      return sum / width;
    });
  }
}

export function paintScale(canvas) {
  new Thermogram(Float32Array.from({ length: 256 }, (_, index) => index), [1, 256]).paint(canvas, 0, 255);
}

function contains(corners, x, y) {
  let inside = false;
  corners.forEach(([x0, y0], index) => {
    const [x1, y1] = corners[(index + 1) % corners.length];
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
  });
  return inside;
}
