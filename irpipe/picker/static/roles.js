// What can be marked on the picture, in the user's words. `kind` is the shape drawn; `effect` is what it switches on.

export const ROLES = {
  foil: { kind: "box", label: "Foil", effect: "reflected temperature", hint: "Drag a box a few pixels inside the crumpled foil." },
  sensor: { kind: "box", label: "Sensor", effect: "the camera's offset", hint: "Drag a small box on the wall where the contact sensor sits, clear of joints." },
  spot: { kind: "box", label: "Spot", effect: "U", hint: "Drag a small box on undisturbed wall." },
  average: { kind: "box", label: "Whole bricks", effect: "U_av", hint: "Drag a box round whole bricks, from the middle of one joint to the middle of another." },
  joints: { kind: "box", label: "Masonry", effect: "Ψ of all its joints", hint: "Drag a box round several courses of plain masonry. irpipe finds the joints in it." },
  board: { kind: "box", label: "Board", effect: "stands in for the room", hint: "Drag a box a few pixels inside the insulated board." },
  target: { kind: "box", label: "Air target", effect: "the camera's offset", hint: "Drag a box inside the thin matt target that hangs in the air." },
  surface: { kind: "box", label: "Surface", effect: "judge only this", hint: "Drag a box round the surface to judge for mould." },
  ignore: { kind: "box", label: "Leave out", effect: "not part of the surface", hint: "Drag a box round a window, a mirror or anything else that is not the surface." },
  joint: { kind: "line", label: "Joint", effect: "Ψ", hint: "Drag from the middle of one brick to the middle of the next, square across the joint. Shift keeps it straight." },
  junction: { kind: "line", label: "Junction", effect: "Ψ of a slab or corner", hint: "Drag square across the junction, from plain wall to plain wall. Shift keeps it straight." },
  scale: { kind: "line", label: "Scale", hint: "Drag along something whose length you know, then type that length. Shift keeps it straight." },
};

export const TOOLS = {
  ...ROLES,
  corners: { kind: "corners", label: "Four corners, for an oblique view", hint: "Click the four corners of a rectangle on the wall, then type its real size." },
  box: { kind: "box", label: "Box", hint: "Drag from corner to corner." },
  polygon: { kind: "polygon", label: "Polygon", hint: "Click each corner, then click the first again or press Enter." },
  line: { kind: "line", label: "Line", hint: "Drag from end to end. Shift keeps it straight." },
  point: { kind: "point", label: "Point", hint: "Click the spot." },
};

const OF_SURFACES = ["surface", "ignore"];

// A survey of surfaces and a measurement of U are offered different roles.
export function offered({ judges_surface: judgesSurface }) {
  const roles = Object.keys(ROLES).filter((role) => judgesSurface || !OF_SURFACES.includes(role));
  const first = judgesSurface ? [...OF_SURFACES, "foil"] : ["foil", "sensor", "average", "joint", "scale", "board"];
  return { roles, first, more: Object.keys(TOOLS).filter((tool) => !first.includes(tool) && !OF_SURFACES.includes(tool)) };
}
