// The list of regions, and the selected one's name, roles and size.

import { choice, h, numberField } from "./dom.js";
import { guessNote } from "./guesses.js";
import { offered, ROLES } from "./roles.js";
import { outline } from "./shapes.js";
import { profile } from "./svg.js";

const BASELINES = [["ends", "both ends"], ["start", "the start"], ["end", "the end"]];

export function regions(session, picture) {
  const { shapes, selected } = picture.editor;
  const listed = shapes.filter((shape) => shape.name !== undefined || shape.size);
  return [
    h("h2", {}, "Regions"),
    !listed.length && h("p", { class: "quiet" }, "None yet. Choose what to mark, above the picture."),
    h("div", { id: "region-list" }, listed.map((shape) => h("button", {
      key: shape.name ?? "",
      class: `regions.${shape.name}` in session.state.guessed && "guess",
      "aria-pressed": `${shape === selected}`,
      onclick: () => picture.select(shape.name),
    }, shape.name ?? "four corners"))),
    !selected && listed.some(({ name }) => `regions.${name}` in session.state.guessed) &&
      h("p", { class: "quiet" }, "The dashed regions are guesses. Confirm each one that lies where it should, and move the others."),
    listed.includes(selected) && h("div", { id: "details" },
      selected.kind === "corners" ? corners(picture, selected) : region(session, picture, selected),
      h("button", { id: "delete", class: "small", onclick: () => picture.remove(selected) }, "Delete")),
  ];
}

function corners(picture, shape) {
  return ["width", "height"].map((side, axis) => h("label", { class: "field" }, `Real ${side}, m`,
    numberField({ id: `real-${side}`, value: shape.size[axis] }, (metres) => {
      shape.size[axis] = metres;
      picture.save(shape);
    })));
}

function region(session, picture, shape) {
  const rename = async ({ target }) => {
    const state = await session.change("rename", { region: shape.name, to: target.value.trim() || shape.name });
    if (state) picture.select(state.selected);
  };
  const isLine = shape.kind === "line";
  const roles = offered(session.state).roles.filter((role) => ROLES[role].effect && (ROLES[role].kind === "line") === isLine);
  const assign = (role, more) => session.change("assign", { region: shape.name, role, ...more });
  return [
    guessNote(session, `regions.${shape.name}`),
    h("label", { class: "field" }, "Name", h("input", { id: "name", value: shape.name, autocomplete: "off", onchange: rename })),
    isLine && lineSize(session, picture, shape),
    h("fieldset", {}, h("legend", {}, "Use it as"), roles.map((role) => h("label", { key: role },
      h("input", { id: `role.${role}`, type: "checkbox", checked: shape.roles.includes(role), onchange: ({ target }) => assign(role, { on: target.checked }) }),
      h("span", {}, ROLES[role].label, h("span", { class: "quiet" }, `: ${ROLES[role].effect}`))))),
    shape.baseline && h("label", { class: "field" }, "Plain wall at",
      choice({ id: "baseline", value: shape.baseline }, BASELINES, (baseline) => assign("junction", { baseline }))),
    picture.thermogram && readings(picture.thermogram, shape),
  ];
}

function lineSize(session, picture, shape) {
  const hasCorners = Boolean(session.state.values["frames.pixel_size"]?.corners);
  return [
    !hasCorners && h("label", { class: "field" }, "Real length, m",
      numberField({ id: "length", value: shape.metres && Number(shape.metres.toPrecision(4)) },
        (metres) => metres !== null && session.change("length", { region: shape.name, metres }))),
    !hasCorners && h("p", { class: "quiet" }, shape.roles.includes("scale") ? "This line gives the scale." : "Typing it sets the scale."),
    h("label", { class: "field" }, "Width, pixels",
      numberField({ id: "width", value: shape.width }, (width) => picture.save({ ...shape, width: Math.max(Math.round(width), 1) }))),
  ];
}

function readings(thermogram, shape) {
  if (shape.kind === "line") return profile(thermogram.along(shape.points, shape.width));
  const known = Float64Array.from(thermogram.within(outline(shape)).filter(Number.isFinite)).sort();
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  return h("p", { id: "statistics", class: "quiet" }, known.length
    ? `Mean ${mean.toFixed(2)} °C, ${known[0].toFixed(2)} to ${known.at(-1).toFixed(2)}`
    : "No temperatures here.");
}
