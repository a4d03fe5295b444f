// The shapes of one specimen, and what the pointer does to them. It knows nothing of the page.

import { clockwise, fromStudy, isEmpty, moved, snap, toStudy } from "./shapes.js";

export class Editor {
  tool = "select";
  selected = null;
  #history = [];
  #drag = null;
  #open = null; // a polygon or the corners, while points are still being clicked

  constructor(drawing, frameShape) {
    this.frameShape = frameShape;
    this.shapes = fromStudy(drawing);
    this.saved = this.drawing;
  }

  get drawing() {
    return structuredClone(toStudy(this.shapes));
  }

  get changed() {
    return JSON.stringify(this.drawing) !== JSON.stringify(this.saved);
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  remember() {
    const now = JSON.stringify(this.shapes);
    if (now !== this.#history.at(-1)) this.#history.push(now);
  }

  undo() {
    const now = JSON.stringify(this.shapes);
    while (this.#history.at(-1) === now) this.#history.pop();
    if (this.canUndo) this.shapes = JSON.parse(this.#history.pop());
    this.selected = this.#open = this.#drag = null;
  }

  choose(tool) {
    this.finish();
    this.tool = tool;
  }

  remove(shape = this.selected) {
    this.shapes = this.shapes.filter((other) => other !== shape);
    this.selected = this.#open = null;
  }

  // `shape` and `handle` are indices of what lies under the pointer, if anything.
  press(point, shape, handle) {
    if (this.tool === "select") {
      this.selected = this.shapes[shape] ?? null;
      this.#drag = this.selected && { from: point, start: structuredClone(this.selected), handle };
      return;
    }
    const at = snap(this.tool, point, this.frameShape);
    if (this.#open) return this.#extend(at, handle);
    this.remember();
    this.selected = this.#created(at);
    if (this.tool === "polygon" || this.tool === "corners") this.#open = this.selected;
    else this.#drag = { handle: this.selected.points.length - 1, isNew: true };
  }

  move(point, straight) {
    const [drag, shape] = [this.#drag, this.selected];
    if (!drag) return;
    if (!drag.isNew && !drag.began) this.remember();
    drag.began = true;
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

  // True when a new shape has just been completed.
  release() {
    const drag = this.#drag;
    this.#drag = null;
    if (drag && isEmpty(this.selected)) {
      this.undo();
      return false;
    }
    const completed = this.tool !== "select" && this.selected !== null && !this.#open;
    if (completed) this.tool = "select";
    return completed;
  }

  finish() {
    const shape = this.#open;
    this.#open = null;
    if (!shape) return;
    if (isEmpty(shape) || (shape.kind === "corners" && shape.points.length < 4)) this.undo();
    else if (shape.kind === "corners") shape.points = clockwise(shape.points);
  }

  nudge(shift) {
    this.remember();
    this.selected.points = moved(this.selected, shift, this.frameShape);
  }

  #created(at) {
    const kind = this.tool;
    const shape = { kind, points: kind === "box" || kind === "line" ? [at, at] : [at] };
    if (kind === "corners") {
      const old = this.shapes.find((other) => other.kind === kind);
      shape.size = old?.size ?? [null, null];
      this.remove(old ?? null);
    } else {
      let number = 1;
      while (this.shapes.some(({ name }) => name === `${kind}_${number}`)) number++;
      Object.assign(shape, { name: `${kind}_${number}` }, kind === "line" && { width: 7 });
    }
    this.shapes.push(shape);
    return shape;
  }

  // Clicking a point that is already there, as a double click does, closes a polygon.
  #extend(at, handle) {
    const { kind, points } = this.#open;
    const again = handle !== undefined || points.some((point) => `${point}` === `${at}`);
    if (!again) points.push(at);
    if (kind === "corners" ? points.length === 4 : again && points.length >= 3) this.finish();
  }
}
