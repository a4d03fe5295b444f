// The page: it joins the controls to the editor, the thermogram and the server.

import { Editor } from "./editor.js";
import { outline } from "./shapes.js";
import { drawProfile, drawShapes } from "./svg.js";
import { paintScale, Thermogram } from "./thermogram.js";

const HINTS = {
  select: "Click a region to select it. Drag it or its handles; arrow keys move it by a pixel.",
  box: "Drag from corner to corner. Stay a few pixels inside a foil patch, and clear of joints for a brick's centre.",
  polygon: "Click each corner, then click the first again or press Enter.",
  line: "Drag from the middle of one brick to the middle of the next, square across the joint. Shift keeps it straight.",
  point: "Click the spot.",
  corners: "Click the four corners of a rectangle on the wall, then type its real size. This sets all lengths.",
};
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const $ = (id) => document.getElementById(id);
let study, specimen, editor, thermogram;

async function ask(route, options) {
  const response = await fetch(route, options).catch(() => {
    throw new Error("irpipe pick has stopped. Start it again, and open the new address.");
  });
  if (!response.ok) throw new Error((await response.json()).message);
  return response;
}

function say(message, isProblem = false) {
  $("status").textContent = message;
  $("status").classList.toggle("problem", isProblem);
}

// Every handler redraws afterwards, and shows what went wrong.
function on(target, type, handler) {
  target.addEventListener(type, async (event) => {
    try {
      const waiting = handler(event);
      if (waiting instanceof Promise) await waiting;
    } catch (error) {
      say(error.message, true);
    }
    render();
  });
}

async function showSpecimen(index) {
  specimen = study.specimens[index];
  editor = specimen.editor;
  thermogram = null;
  $("frame").max = specimen.frames.length - 1;
  $("overlay").setAttribute("viewBox", `-0.5 -0.5 ${specimen.shape[1]} ${specimen.shape[0]}`);
  await showFrame(0);
}

async function showFrame(wanted) {
  const [asked, index] = [specimen, Math.min(Math.max(wanted, 0), specimen.frames.length - 1)];
  $("frame").value = index;
  const response = await ask(`frame?${new URLSearchParams({ specimen: asked.name, index })}`);
  const values = new Float32Array(await response.arrayBuffer());
  if (asked !== specimen || index !== $("frame").valueAsNumber) return;
  thermogram = new Thermogram(values, specimen.shape);
  [$("low").value, $("high").value] = thermogram.range();
  $("frame-name").textContent = `${index + 1} of ${specimen.frames.length}: ${specimen.frames[index]}`;
  paint();
}

function paint() {
  thermogram?.paint($("image"), $("low").valueAsNumber, $("high").valueAsNumber);
}

function render() {
  const [height, width] = specimen.shape;
  const scale = Math.min($("view").offsetWidth / width, $("view").offsetHeight / height) * $("zoom").valueAsNumber * 0.995;
  Object.assign($("stage").style, { width: `${width * scale}px`, height: `${height * scale}px` });
  $("overlay").setAttribute("class", editor.tool);
  drawShapes($("overlay"), editor.shapes, editor.selected, 1 / scale);
  for (const button of $("tools").children) button.setAttribute("aria-pressed", button.dataset.tool === editor.tool);
  $("hint").textContent = HINTS[editor.tool];
  $("undo").disabled = !editor.canUndo;
  $("save").disabled = !study.specimens.some((each) => each.editor.changed);
  renderList();
  renderDetails(editor.selected);
}

// Items are kept and updated, so that a redraw between press and release does not swallow a click.
function renderList() {
  const list = $("regions");
  while (list.children.length > editor.shapes.length) list.lastChild.remove();
  editor.shapes.forEach((shape, index) => {
    if (!list.children[index]) list.insertAdjacentHTML("beforeend", "<li><button><span></span><span></span></button></li>");
    const button = list.children[index].firstChild;
    button.dataset.shape = index;
    button.setAttribute("aria-pressed", shape === editor.selected);
    [shape.name ?? "four corners", shape.kind].forEach((text, part) => {
      if (button.children[part].textContent !== text) button.children[part].textContent = text;
    });
  });
}

function renderDetails(shape) {
  $("details").hidden = !shape;
  if (!shape) return;
  $("name-field").hidden = shape.kind === "corners";
  $("width-field").hidden = shape.kind !== "line";
  $("profile").toggleAttribute("hidden", shape.kind !== "line");
  for (const field of document.querySelectorAll(".size-field")) field.hidden = shape.kind !== "corners";
  const fields = { name: shape.name, width: shape.width, "real-width": shape.size?.[0], "real-height": shape.size?.[1] };
  for (const [id, value] of Object.entries(fields)) if (document.activeElement !== $(id)) $(id).value = value ?? "";
  if (!thermogram) return;
  const values = shape.kind === "line" ? thermogram.along(shape.points, shape.width) : thermogram.within(outline(shape));
  if (shape.kind === "line") drawProfile($("profile"), values);
  const known = Float64Array.from(values.filter(Number.isFinite)).sort();
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  $("statistics").textContent = known.length
    ? `Mean ${mean.toFixed(2)} °C, from ${known[0].toFixed(2)} to ${known.at(-1).toFixed(2)}.`
    : "No temperatures here.";
  if (shape.kind === "line") {
    const [[x0, y0], [x1, y1]] = shape.points;
    $("statistics").textContent += ` ${Math.hypot(x1 - x0, y1 - y0).toFixed(1)} pixels long: pixel_size is its real length over that.`;
  }
}

function framePoint(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform($("overlay").getScreenCTM().inverse());
  return [x, y];
}

function rename(name) {
  if (!name) throw new Error("A region needs a name.");
  if (editor.shapes.some((shape) => shape !== editor.selected && shape.name === name)) {
    throw new Error(`There is a region '${name}' already. Delete that one first, or choose another name.`);
  }
  editor.selected.name = name;
  say("");
}

function askForDetails() {
  render();
  const field = $(editor.selected.kind === "corners" ? "real-width" : "name");
  field.focus();
  field.select();
}

async function save() {
  for (const { name, editor: each } of study.specimens) {
    each.finish();
    const after = each.drawing;
    if (after.rectangle && !(after.rectangle.width > 0 && after.rectangle.height > 0)) {
      throw new Error("Not saved: select the four corners, and type their real width and height.");
    }
    if (!each.changed) continue;
    const response = await ask("save", { method: "POST", body: JSON.stringify({ specimen: name, before: each.saved, after }) });
    each.saved = after;
    say((await response.json()).message);
  }
}

function press(event) {
  const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + event.key;
  const typing = event.target.matches("input, select");
  const actions = {
    "Ctrl+s": save,
    Enter: () => (typing ? event.target.blur() : (editor.finish(), editor.release() && askForDetails())),
    ...(typing ? {} : {
      "Ctrl+z": () => editor.undo(),
      Escape: () => editor.choose("select"),
      Delete: remove,
      Backspace: remove,
      ...(editor.selected && key in ARROWS && { [key]: () => editor.nudge(ARROWS[key]) }),
    }),
  };
  if (!Object.hasOwn(actions, key) || (key === "Enter" && event.target.matches("button"))) return;
  event.preventDefault();
  return actions[key]();
}

function remove() {
  editor.remember();
  editor.remove();
}

function listen() {
  const overlay = $("overlay");
  on(overlay, "pointerdown", (event) => {
    if (event.button !== 0) return;
    event.preventDefault();
    document.activeElement.blur();
    overlay.setPointerCapture(event.pointerId);
    const { shape, handle } = event.target.closest("[data-shape]")?.dataset ?? {};
    editor.press(framePoint(event), shape, handle && Number(handle));
  });
  on(overlay, "pointermove", (event) => {
    const [x, y] = framePoint(event).map(Math.round);
    const value = thermogram?.pixel(x, y);
    $("cursor").textContent = `x ${x}, y ${y}: ${Number.isFinite(value) ? `${value.toFixed(2)} °C` : "no temperature"}`;
    editor.move(framePoint(event), event.shiftKey);
  });
  on(overlay, "pointerup", () => editor.release() && askForDetails());
  on($("tools"), "click", (event) => editor.choose(event.target.dataset.tool ?? editor.tool));
  on($("regions"), "click", (event) => {
    editor.choose("select");
    editor.selected = editor.shapes[event.target.closest("button")?.dataset.shape] ?? null;
  });
  on($("details"), "focusin", () => editor.remember());
  on($("name"), "input", () => rename($("name").value.trim()));
  on($("name"), "blur", () => {});
  on($("width"), "input", () => (editor.selected.width = Math.min(Math.max(Math.round($("width").value), 1), 999)));
  ["real-width", "real-height"].forEach((id, axis) => on($(id), "input", () => (editor.selected.size[axis] = $(id).valueAsNumber)));
  on($("delete"), "click", remove);
  on($("undo"), "click", () => editor.undo());
  on($("save"), "click", save);
  on($("specimen"), "change", () => showSpecimen($("specimen").selectedIndex));
  on($("frame"), "input", () => showFrame($("frame").valueAsNumber));
  on($("previous"), "click", () => showFrame($("frame").valueAsNumber - 1));
  on($("next"), "click", () => showFrame($("frame").valueAsNumber + 1));
  for (const id of ["low", "high", "zoom"]) on($(id), "input", paint);
  on(window, "resize", () => {});
  on(document, "keydown", press);
  window.addEventListener("beforeunload", (event) => $("save").disabled || event.preventDefault());
}

try {
  study = await (await ask("study")).json();
  $("file").textContent = study.file;
  for (const each of study.specimens) {
    each.editor = new Editor(each.drawing, each.shape);
    $("specimen").append(new Option(each.name));
  }
  paintScale($("scale"));
  await showSpecimen(0);
  listen();
  render();
} catch (error) {
  say(error.message, true);
}
