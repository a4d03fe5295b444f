// A guess shows as a guess wherever its value does, with its reason and a way to confirm it.

import { h, prose } from "./dom.js";

export function guessNote(session, key) {
  const reason = session.state.guessed[key];
  if (reason === undefined) return null;
  return h("p", { class: "guess-note" },
    h("span", {}, h("b", {}, "Guess: "), prose(`${reason}`)),
    h("button", { class: "small", onclick: () => session.change("confirm", { keys: [key] }) }, "Confirm"));
}
