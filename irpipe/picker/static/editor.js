// The shapes on the picture, and what pointer and keys do to them. It knows nothing of the page or the server.

import { clockwise, isEmpty, moved, snap } from "./shapes.js";

const LINE_WIDTH = 7;

export class Editor {
  shapes = [];
  frameShape = [1, 1];
  kind = null; // of the shape to be drawn
  selected = null;
  #drag = null;
  #open = null; // a polygon or the corners, while points are still being clicked

  // `drawn` hears of a finished new shape, and `reshaped` of a changed one.
  constructor(drawn, reshaped) {
    Object.assign(this, { drawn, reshaped });
  }

  get isAtWork() {
    return Boolean(this.#drag || this.#open);
  }

  load(shapes, frameShape) {
    const { name, kind } = this.selected ?? {};
    Object.assign(this, { shapes, frameShape });
    this.selected = shapes.find((shape) => (name === undefined ? kind === "corners" && shape.kind === kind : shape.name === name)) ?? null;
  }

  choose(kind) {
    if (this.#open) this.#discard();
    this.kind = kind;
  }

  // `shape` and `handle` are indices of what lies under the pointer, if anything.
  press(point, shape, handle) {
    if (!this.kind) {
      this.selected = this.shapes[shape] ?? null;
      this.#drag = this.selected && { from: point, start: structuredClone(this.selected), handle };
      return;
    }
    const at = snap(this.kind, point, this.frameShape);
    if (this.#open) return this.#extend(at, handle);
    this.#add(this.kind === "box" || this.kind === "line" ? [at, at] : [at]);
    if (this.kind === "polygon" || this.kind === "corners") this.#open = this.selected;
    else this.#drag = { handle: this.selected.points.length - 1 };
  }

  move(point, straight) {
    const [drag, shape] = [this.#drag, this.selected];
    if (!drag) return;
    if (drag.handle === undefined) {
      shape.points = moved(drag.start, point.map((at, axis) => at - drag.from[axis]), this.frameShape);
      return;
    }
    const at = snap(shape.kind, point, this.frameShape);
    if (straight && shape.kind === "line") {
      const other = shape.points[1 - drag.handle];
      const axis = Math.abs(at[0] - other[0]) < Math.abs(at[1] - other[1]) ? 0 : 1;
      at[axis] = other[axis];
    }
    shape.points[drag.handle] = at;
  }

  release() {
    const [drag, shape] = [this.#drag, this.selected];
    this.#drag = null;
    if (!drag) return;
    if (!drag.start) isEmpty(shape) ? this.#discard() : this.drawn(shape);
    else if (isEmpty(shape)) shape.points = drag.start.points;
    else if (`${shape.points}` !== `${drag.start.points}`) this.reshaped(shape);
  }

  // From the keyboard: closes the shape being clicked, or else puts a new one in the middle of the frame.
  enter() {
    if (this.#open) return this.#close();
    const [height, width] = this.frameShape;
    const reach = Math.max(Math.min(height, width) / 20, 1);
    const square = [[-3, -3], [3, -3], [3, 3], [-3, 3]];
    const steps = { point: [[0, 0]], box: [[-1, -1], [1, 1]], line: [[0, -3], [0, 3]] }[this.kind] ?? square;
    this.#add(steps.map(([x, y]) => snap(this.kind, [width / 2 + x * reach, height / 2 + y * reach], this.frameShape)));
    this.drawn(this.selected);
  }

  // Moves the selected shape, or only one of its points.
  nudge(shift, handle) {
    const shape = this.selected;
    const before = shape.points;
    if (handle === undefined) shape.points = moved(shape, shift, this.frameShape);
    else shape.points = before.with(handle, snap(shape.kind, before.at(handle).map((at, axis) => at + shift[axis]), this.frameShape));
    if (isEmpty(shape)) shape.points = before;
    else this.reshaped(shape);
  }

  #add(points) {
    this.selected = { kind: this.kind, points, ...(this.kind === "line" && { width: LINE_WIDTH }) };
    this.shapes.push(this.selected);
  }

  #discard() {
    this.shapes = this.shapes.filter((shape) => shape !== this.selected);
    this.selected = this.#open = null;
  }

  #close() {
    const shape = this.#open;
    if (isEmpty(shape) || (shape.kind === "corners" && shape.points.length < 4)) return;
    this.#open = null;
    if (shape.kind === "corners") shape.points = clockwise(shape.points);
    this.drawn(shape);
  }

  // Clicking a point that is already there, as a double click does, closes a polygon.
  #extend(at, handle) {
    const { kind, points } = this.#open;
    const again = handle !== undefined || points.some((point) => `${point}` === `${at}`);
    if (!again) points.push(at);
    if (kind === "corners" ? points.length === 4 : again) this.#close();
  }
}
