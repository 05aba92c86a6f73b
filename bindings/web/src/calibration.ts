// Fitting a site's own grid to control.

import { button, byId, fill, make, now, save } from "./dom.js";
import { isNotice, messageList } from "./messages.js";
import type { Pair, Topics } from "./protocol.js";
import { get, set, settings } from "./state.js";
import { Work } from "./work.js";

/** It starts the names of this section's fields, since a file has options of the same names. */
const PREFIX = "fit-";

const section = byId<HTMLDetailsElement>("calibration");
const choosers = ["control-file", "site-file"].map((id) => byId<HTMLInputElement>(id));
const work = new Work(byId("fit"));
/** The last fit's site, and the From that its control was in. The site may since have taken that one's place. */
let last = { site: "", from: "" };

function residualTable([names = [], ...rows]: string[][]): HTMLElement {
  const head = make("thead", {}, make("tr", {}, ...names.map((name) => make("th", { scope: "col" }, name))));
  const body = rows.map((row) => make("tr", {}, ...row.map((cell) => make("td", {}, cell))));
  return make(
    "div",
    { className: "preview", tabIndex: 0 },
    make("table", {}, head, make("tbody", {}, ...body)),
  );
}

function results({ site, summary, residuals, plan, definition, record }: Topics["calibrate"]): Node[] {
  const fact = ([name, value]: Pair): HTMLElement =>
    make("div", {}, make("dt", {}, name), make("dd", {}, value));
  const use = (): void => {
    section.open = false;
    set({ from: site.system });
  };
  return [
    make("dl", { className: "factors" }, ...summary.map(fact)),
    residualTable(residuals),
    new DOMParser().parseFromString(plan, "image/svg+xml").documentElement,
    make(
      "p",
      { className: "bar" },
      button("Convert from this site", use, "main"),
      button("Download its definition", () => save("site.toml", definition), "link"),
      button("Download a printable record", () => save("site-record.html", record), "link"),
    ),
  ];
}

export async function showCalibration(): Promise<void> {
  work.stop();
  const files = choosers.flatMap((chooser) => [...(chooser.files ?? [])]);
  if (!section.open || files.length < 2) return fill(byId("fit"));
  if (!get("to")) return fill(byId("fit"), make("p", { className: "hint" }, "Choose the site’s zone in To."));
  const own = settings("calibration").map(([name, value]): Pair => [name.slice(PREFIX.length), value]);
  const from = get("from") === last.site ? last.from : get("from");
  const question = { from, to: get("to"), settings: own, time: now() };
  const answer = await work.ask("calibrate", question, files, showCalibration);
  if (!answer) return;
  const { value, messages } = answer;
  if (value) last = { site: value.site.system, from };
  fill(
    byId("fit"),
    messageList(
      messages.filter((message) => !isNotice(message)),
      PREFIX,
    ),
    ...(value ? results(value) : []),
    messageList(messages.filter(isNotice), PREFIX),
  );
}

section.ontoggle = showCalibration;
choosers.forEach((chooser) => (chooser.onchange = showCalibration));
