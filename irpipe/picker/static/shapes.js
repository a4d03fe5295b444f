// Shapes as the page edits them, {kind, name, points, …}, and as the study file writes them.
// Pixel centres are whole numbers, so a box's two points lie on halves.

export function fromStudy(regions, rectangle) {
  const shapes = regions.map(({ box, polygon, point, line, ...shape }) => {
    if (box) return { ...shape, kind: "box", points: [box.slice(0, 2), box.slice(2)].map(([x, y]) => [x - 0.5, y - 0.5]) };
    if (line) return { ...shape, kind: "line", points: line };
    return polygon ? { ...shape, kind: "polygon", points: polygon } : { ...shape, kind: "point", points: [point] };
  });
  if (rectangle?.corners) shapes.push({ kind: "corners", points: rectangle.corners, size: [rectangle.width, rectangle.height] });
  return structuredClone(shapes);
}

export function toStudy({ kind, points, width }) {
  if (kind === "line") return { line: points, width };
  if (kind !== "box") return { [kind]: kind === "point" ? points[0] : points };
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis] + 0.5));
  return { box: [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)] };
}

export function outline({ kind, points, width }) {
  if (kind === "box") {
    const [[x0, y0], [x1, y1]] = points;
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
  }
  if (kind === "line") {
    const [[x0, y0], [x1, y1]] = points;
    const scale = width / 2 / (Math.hypot(x1 - x0, y1 - y0) || 1);
    const [dx, dy] = [(y0 - y1) * scale, (x1 - x0) * scale];
    return [[x0 + dx, y0 + dy], [x1 + dx, y1 + dy], [x1 - dx, y1 - dy], [x0 - dx, y0 - dy]];
  }
  if (kind === "point") return outline({ kind: "box", points: [-0.5, 0.5].map((half) => points[0].map((at) => at + half)) });
  return points;
}

// Boxes sit on pixel edges and other regions on centres. Corners set every length, so they keep tenths.
export function snap(kind, point, [height, width]) {
  const rounded = (at) => (kind === "box" ? Math.floor(at) + 0.5 : kind === "corners" ? tenths(at) : Math.round(at));
  const margin = kind === "box" ? 0.5 : 0;
  return point.map((at, axis) => Math.min(Math.max(rounded(at), -margin), [width, height][axis] - 1 + margin));
}

// By whole pixels, and no further than the frame's edge.
export function moved(shape, shift, [height, width]) {
  const allowed = shift.map((by, axis) => {
    const places = outline(shape).map((point) => point[axis]);
    const least = Math.min(Math.ceil(-0.5 - Math.min(...places)), 0);
    const most = Math.max(Math.floor([width, height][axis] - 0.5 - Math.max(...places)), 0);
    return Math.min(Math.max(Math.round(by), least), most);
  });
  return shape.points.map((point) => point.map((at, axis) => Math.round((at + allowed[axis]) * 1e4) / 1e4));
}

// Top left first, then clockwise, in whatever order they were clicked.
export function clockwise(points) {
  const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const sorted = points.toSorted((a, b) => Math.atan2(a[1] - y, a[0] - x) - Math.atan2(b[1] - y, b[0] - x));
  const sums = sorted.map((point) => point[0] + point[1]);
  const first = sums.indexOf(Math.min(...sums));
  return [...sorted.slice(first), ...sorted.slice(0, first)];
}

export function isEmpty({ kind, points }) {
  const same = [0, 1].map((axis) => points.every((point) => point[axis] === points[0][axis]));
  if (kind === "polygon") return points.length < 3;
  return kind === "box" ? same.includes(true) : kind === "line" && !same.includes(false);
}

function tenths(value) {
  return Math.round(value * 10) / 10;
}
