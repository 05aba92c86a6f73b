// One point's result.

import { button, byId, fill, make, turns } from "./dom.js";
import { engine } from "./engine.js";
import { askWithGrids } from "./grids.js";
import { showMarks } from "./map.js";
import { messageList } from "./messages.js";
import type { Pair } from "./protocol.js";
import { get, settings } from "./state.js";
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

function figures(className: string, results: Pair[]): HTMLElement {
  const one = ([name, text]: Pair): HTMLElement =>
    make("div", {}, make("dt", {}, NAMES[name] ?? name.replaceAll("_", " ")), make("dd", {}, text));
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

export function hidePoint(): void {
  turn();
  fill(byId("result"));
}

export async function showPoint(): Promise<void> {
  const [text, from, to, isLatest] = [get("point"), get("from"), get("to"), turn()];
  const hint = (words: string): void => fill(byId("result"), text && make("p", { className: "hint" }, words));
  byId("result").ariaBusy = "false";
  if (text && !from) {
    hint("Choose the system that it is in.");
    if ((await showCandidates([])) || !isLatest()) return;
  }
  hideCandidates();
  if (!text || !from || !to) {
    hint(from ? "Choose the system to convert to." : "Choose the system that it is in.");
    return showMarks([]);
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
  const { results, steps, position } = value ?? { results: [], steps: [], position: null };
  const pair = results.slice(0, results[2]?.[0] === "z" ? 3 : 2);
  const step = ([words, accuracy]: Pair): HTMLElement => make("li", {}, words, make("small", {}, accuracy));
  fill(
    byId("result"),
    pair.length > 0 &&
      make(
        "div",
        { className: "answer" },
        figures("pair", pair),
        copyButton(pair.map(([, text]) => text).join(", ")),
      ),
    figures("factors", results.slice(pair.length)),
    make("ol", { className: "steps" }, ...steps.map(step)),
    messageList(messages),
  );
  byId("result").ariaBusy = "false";
  showMarks(position ? [{ position, kind: pair.length ? "point" : "stray" }] : []);
}
