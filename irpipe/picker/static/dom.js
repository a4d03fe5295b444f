// Describing elements, and bringing the page into line with the description. Elements are kept and updated, so that
// a redraw takes away neither the focus nor a half-typed number. Text is only ever set as text.

export const $ = (id) => document.getElementById(id);

const SVG = ["svg", "g", "path", "rect", "circle", "polygon", "polyline", "text"];
const described = new WeakMap();

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

export function h(tag, attributes = {}, ...children) {
  return { tag, attributes, children };
}

export function show(parent, ...description) {
  const children = present(description);
  const identity = (child) => `${child?.tag} ${child?.attributes?.key ?? child?.attributes?.id}`;
  const spare = [...parent.childNodes];
  const nodes = children.map((child) => {
    const index = spare.findIndex((node) => identity(described.get(node)) === identity(child));
    return index < 0 ? created(child) : spare.splice(index, 1)[0];
  });
  for (const node of spare) node.remove();
  nodes.forEach((node, index) => {
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index] ?? null);
    update(node, children[index]);
  });
}

function created({ tag }) {
  if (!tag) return document.createTextNode("");
  return SVG.includes(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
}

function update(node, description) {
  if (!description.tag) {
    if (node.data !== `${description}`) node.data = description;
    return;
  }
  const before = described.get(node)?.attributes ?? {};
  const { value, checked, key, ...attributes } = description.attributes;
  described.set(node, description);
  for (const name of Object.keys(before)) if (!(name in description.attributes)) node.removeAttribute(name);
  for (const [name, wanted] of Object.entries(attributes)) {
    if (name.startsWith("on")) node[name] = wanted;
    else if (wanted === false || wanted == null) node.removeAttribute(name);
    else if (wanted !== before[name]) node.setAttribute(name, wanted === true ? "" : wanted);
  }
  show(node, description.children);
  const isLeftAlone = node === document.activeElement && value === before.value && checked === before.checked;
  if (isLeftAlone) return;
  if ("value" in description.attributes) node.value = value ?? "";
  if ("checked" in description.attributes) node.checked = Boolean(checked);
}

// It takes a decimal comma as well as a point, whatever the browser's language. Empty gives null.
export function numberField(attributes, use) {
  const onchange = ({ target }) => {
    const text = target.value.trim().replace(",", ".").replace("−", "-");
    const number = text ? Number(text) : null;
    target.setCustomValidity(text && !Number.isFinite(number) ? "Type a number, without its unit." : "");
    if (target.reportValidity()) use(number);
  };
  return h("input", { class: "number", inputmode: "decimal", autocomplete: "off", ...attributes, onchange });
}

// `choices` are [value, label] pairs.
export function choice(attributes, choices, use) {
  const options = choices.map(([value, label]) => h("option", { value }, label));
  return h("select", { ...attributes, onchange: ({ target }) => use(target.value) }, options);
}

// Words between backticks are the study's keys.
export function prose(text) {
  return text.split("`").map((part, index) => (index % 2 ? h("code", {}, part) : part));
}
