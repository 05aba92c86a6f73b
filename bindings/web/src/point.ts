// One point's result.

import { button, byId, fill, make, turns } from "./dom.js";
import { engine } from "./engine.js";
import { askWithGrids } from "./grids.js";
import { showMarks } from "./map.js";
import { isNotice, messageList } from "./messages.js";
import type { Pair } from "./protocol.js";
import { get, set, settings } from "./state.js";
import { hideCandidates, showCandidates } from "./unknown.js";

const NAMES: Record<string, string> = {
  x: "x, easting",
  y: "y, northing",
  z: "height",
  lat: "latitude",
  lon: "longitude",
  convergence: "convergence, degrees",
};
const turn = turns();

const LETTERS: Record<string, string> = { x: "E ", y: "N " };
/** The last answer, as the field Point reads it. */
let answer = "";
/** The question and the reply that are on show. The same again leaves them, with whatever the user is doing there. */
let shown = "";

/** `units` has what some of the figures are in, by their names. */
function figures(className: string, results: Pair[], units: Record<string, string> = {}): HTMLElement {
  const one = ([name, text]: Pair): HTMLElement =>
    make(
      "div",
      {},
      make("dt", {}, NAMES[name] ?? name.replaceAll("_", " ")),
      make("dd", {}, text),
      units[name] && make("small", {}, units[name]),
    );
  return make("dl", { className }, ...results.map(one));
}

function copyButton(text: string): HTMLElement {
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      control.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(control.previousElementSibling ?? control);
      control.textContent = "Selected";
    }
  };
  const control = button("Copy", copy);
  return control;
}

/** The answer with its letters, and its northing first if the point was typed so. */
function labelled(results: Pair[], typed: string): string {
  const [first, second, ...rest] = results.map(([name, text]) => (LETTERS[name] ?? "") + text);
  const isNorthingFirst = results[0]?.[0] === "x" && /^\s*(n|y)|^[\d\s.,+-]*\d\s*n\b.*\d\s*e\b/i.test(typed);
  return [...(isNorthingFirst ? [second, first] : [first, second]), ...rest].join(", ");
}

function asked(): string {
  return JSON.stringify([["point", "from", "to"].map(get), settings("shared")]);
}

/** Swaps the two systems, and the point with its answer. */
export function swap(): void {
  set({ from: get("to"), to: get("from"), point: answer });
}

/** `hasFile` says that a file has the map and the candidates. */
export async function showPoint(hasFile: boolean, hasBook: boolean): Promise<void> {
  const [text, from, to] = ["point", "from", "to"].map(get);
  const isLatest = turn();
  const hint = (words: string): void => {
    answer = shown = "";
    fill(byId("result"), text && make("p", { className: "hint" }, words));
  };
  byId("result").ariaBusy = "false";
  if (!shown.startsWith(asked())) answer = "";
  if (text && !from) {
    hint("Choose the system that it is in.");
    if (hasFile || (await showCandidates([])) || !isLatest()) return;
  }
  if (!hasFile) hideCandidates();
  if (!text || !from || !to) {
    hint(from ? "Choose the system to convert to." : "Choose the system that it is in.");
    if (!hasFile) showMarks([]);
    return;
  }
  // The last point's figures must not stand while a grid loads.
  byId("result").ariaBusy = "true";
  const { value, messages } = await askWithGrids(engine(), "point", {
    text,
    from,
    to,
    settings: settings("shared"),
  });
  if (!isLatest()) return;
  byId("result").ariaBusy = "false";
  const reply = asked() + JSON.stringify([value, messages, hasFile]);
  if (reply === shown && (answer || !value?.results.length)) return;
  shown = reply;
  const { results = [], steps = [], position = null, labels } = value ?? {};
  const pair = results.slice(0, results[2]?.[0] === "z" ? 3 : 2);
  const plane = `${labels?.unit}, ${labels?.datum}`;
  const units = { x: plane, y: plane, lat: plane, lon: plane, z: labels?.height ?? "" };
  const step = ([words, accuracy]: Pair): HTMLElement => make("li", {}, words, make("small", {}, accuracy));
  const byTables = button("Round as the book does", () => set({ method: "tables" }), "remedy");
  answer = pair.length ? labelled(pair, text) : "";
  fill(
    byId("result"),
    answer && make("div", { className: "answer" }, figures("pair", pair, units), copyButton(answer)),
    messageList(messages.filter((message) => !isNotice(message))),
    figures("factors", results.slice(pair.length)),
    make("ol", { className: "steps" }, ...steps.map(step)),
    messageList(messages.filter(isNotice)),
    answer &&
      hasBook &&
      !get("method") &&
      make(
        "p",
        { className: "hint" },
        "The printed tables round each step, so their last digit may differ. ",
        byTables,
      ),
  );
  if (!hasFile) showMarks(position ? [{ position, kind: pair.length ? "point" : "stray" }] : []);
}
