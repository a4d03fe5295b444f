// The head of the report, which is the same for every specimen.

import { h } from "./dom.js";

const LABELS = { client: "Client", address: "Address", author: "Author", date: "Date", remarks: "Remarks" };

export function head(session) {
  return [
    h("p", { class: "quiet" }, "These are printed on the report's first page. Each may stay empty."),
    Object.entries(LABELS).map(([key, label]) => h("div", { class: "row", key },
      h("label", { for: `report.${key}` }, label),
      h("div", {}, h(key === "remarks" ? "textarea" : "input", {
        id: `report.${key}`, rows: key === "remarks" && 6, value: session.state.report[key],
        onchange: ({ target }) => session.change("head", { [key]: target.value }),
      })))),
  ];
}
