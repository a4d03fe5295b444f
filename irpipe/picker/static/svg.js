// Drawing the regions over the thermogram, and the profile beside it.

import { outline } from "./shapes.js";

function element(tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

// `unit` is the size of one screen pixel in frame pixels, so that handles and labels keep their size at any zoom.
export function drawShapes(svg, shapes, selected, unit) {
  const area = (shape) => [0, 1].reduce((size, axis) => {
    const places = outline(shape).map((point) => point[axis]);
    return size * (Math.max(...places) - Math.min(...places));
  }, 1);
  const labels = [];
  // Small shapes lie on top, or one inside another could never be clicked.
  const groups = shapes.toSorted((a, b) => area(b) - area(a)).map((shape) => {
    const points = outline(shape);
    const group = element("g", { class: `${shape.kind} ${shape === selected ? "selected" : ""}`, "data-shape": shapes.indexOf(shape) });
    for (const layer of ["edge", "shape", "grip"]) group.append(element("polygon", { class: layer, points: points.join(" ") }));
    const [left, top] = [0, 1].map((axis) => Math.min(...points.map((point) => point[axis])));
    const text = shape.name ?? "four corners";
    const label = { x: left, y: Math.max(top - 5 * unit, 13 * unit), end: left + 8 * unit * text.length };
    const hits = (other) => label.x < other.end && other.x < label.end && Math.abs(label.y - other.y) < 14 * unit;
    while (labels.some(hits)) label.y += 20 * unit;
    labels.push(label);
    group.append(element("text", { x: label.x, y: label.y, "font-size": 13 * unit, "stroke-width": 3 * unit }, text));
    if (shape.kind === "line") group.append(element("polyline", { class: "shape axis", points: shape.points.join(" ") }));
    return group;
  });
  const handles = (selected?.points ?? []).map(([cx, cy], index) =>
    element("circle", { class: "handle", cx, cy, r: 5 * unit, "data-handle": index, "data-shape": shapes.indexOf(selected) }));
  svg.replaceChildren(...groups, ...handles);
}

export function drawProfile(svg, values) {
  const known = values.filter(Number.isFinite);
  if (known.length < 2) return svg.replaceChildren();
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const [left, top, width, height] = [46, 20, 248, 136];
  const path = values.map((value, index) => {
    const [x, y] = [left + (width * index) / (values.length - 1), top + (height * (high - value)) / (high - low || 1)];
    return Number.isFinite(value) ? `${Number.isFinite(values[index - 1]) ? "L" : "M"}${x},${y}` : "";
  });
  const label = (x, y, anchor, text) => element("text", { x, y, "text-anchor": anchor }, text);
  svg.replaceChildren(
    element("rect", { x: left, y: top, width, height }),
    element("path", { d: path.join("") }),
    label(0, 11, "start", "Temperature (°C)"),
    label(left - 4, top + 8, "end", high.toFixed(2)),
    label(left - 4, top + height, "end", low.toFixed(2)),
    label(left, top + height + 14, "start", "0"),
    label(left + width, top + height + 14, "end", values.length - 1),
    label(left + width / 2, top + height + 28, "middle", "Position along the line (pixels)"),
  );
}
