// The page: whenever a choice changes, it shows the systems and then the point or the file.

import { byId, turns } from "./dom.js";
import { listenForFiles } from "./drop.js";
import { engine, fullEngine } from "./engine.js";
import { hideFile, showFile } from "./file.js";
import { drawCounties, listen, showZones } from "./map.js";
import { Picker } from "./picker.js";
import { showPlace } from "./place.js";
import { hidePoint, showPoint } from "./point.js";
import { followAddress, fragment, get, onChange, set } from "./state.js";

const pickers = [new Picker("from"), new Picker("to")];
const turn = turns();
let files: [File, ...File[]] | undefined;

async function showSystems(): Promise<void> {
  const isLatest = turn();
  const ends = await Promise.all(pickers.map((picker) => picker.show()));
  if (!isLatest()) return;
  const book = byId<HTMLAnchorElement>("book");
  [book.hidden, book.href] = [!ends.some((end) => end?.hasBook), `book.html${fragment()}`];
  const example = ends[0]?.isGeographic
    ? "40.2645, -76.8837   or   40°15′52″N 76°53′01″W"
    : "x, y   or   N 340396.83 E 2210255.33";
  const hasHeights = Boolean(ends[0]?.heightUnits.length);
  const withHeight = ends[0]?.isGeographic ? "40.2645, -76.8837, height" : "x, y, height";
  byId<HTMLInputElement>("point").placeholder = hasHeights ? withHeight : example;
  await showZones(ends);
}

function show(): void {
  void showSystems();
  byId("example").hidden = Boolean(files ?? (get("from") || get("to") || get("point")));
  if (files) hidePoint();
  else hideFile();
  void (files ? showFile(files) : showPoint());
}

onChange(show);
listen(showPlace);
listenForFiles((given) => (files = given));
byId("swap").onclick = () => set({ from: get("to"), to: get("from") });
byId("point").oninput = () => (files = undefined);
byId("close").onclick = () => {
  files = undefined;
  show();
};
followAddress();

// The counties and the file formats come once the first load can answer.
await engine().ask("suggest", {});
await fullEngine();
if (!files) void showPoint();
await drawCounties();
