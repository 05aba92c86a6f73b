// The page: whenever a choice changes, it shows the systems, the point and the file.

import { showCalibration } from "./calibration.js";
import { byId, turns } from "./dom.js";
import { currentFiles, listenForFiles, replaceFiles } from "./drop.js";
import { showCode } from "./emit.js";
import { engine, fullEngine } from "./engine.js";
import { hideFile, showFile } from "./file.js";
import { drawCounties, listen, showZones } from "./map.js";
import { Picker } from "./picker.js";
import { showPlace } from "./place.js";
import { showPoint, swap } from "./point.js";
import { followAddress, fragment, get, onChange } from "./state.js";

const pickers = [new Picker("from"), new Picker("to")];
const turn = turns();
let lastPoint = "";

async function showSystemsAndPoint(): Promise<void> {
  const isLatest = turn();
  // The last answer must not stand beside new systems.
  byId("result").ariaBusy = "true";
  const ends = await Promise.all(pickers.map((picker) => picker.show()));
  if (!isLatest()) return;
  const hasBook = ends.some((end) => end?.hasBook);
  Object.assign(byId("book"), { hidden: !hasBook, href: `book.html${fragment()}` });
  const example = ends[0]?.isGeographic
    ? "40.2645, -76.8837   or   40°15′52″N 76°53′01″W"
    : "x, y   or   N 340396.83 E 2210255.33";
  const hasHeights = Boolean(ends[0]?.heightUnits.length);
  const withHeight = ends[0]?.isGeographic ? "40.2645, -76.8837, height" : "x, y, height";
  byId<HTMLInputElement>("point").placeholder = hasHeights ? withHeight : example;
  await Promise.all([showZones(ends), showPoint(Boolean(currentFiles()), hasBook)]);
}

function show(): void {
  const files = currentFiles();
  byId("example").hidden = Boolean(files ?? (get("from") || get("to") || get("point")));
  void showSystemsAndPoint();
  // Typing a point changes nothing else.
  const isTyping = document.activeElement === byId("point") && get("point") !== lastPoint;
  lastPoint = get("point");
  if (isTyping) return;
  if (files) void showFile(files);
  else hideFile();
  void showCode();
  void showCalibration();
}

onChange(show);
listen(showPlace);
listenForFiles();
byId("swap").onclick = swap;
byId("close").onclick = () => replaceFiles();
followAddress();

// The counties and the file formats come once the first load can answer.
await engine().ask("suggest", {});
await fullEngine();
void showSystemsAndPoint();
await drawCounties();
// Browsers allow this only over HTTPS and on loopback. Without it the page works, but not offline.
await navigator.serviceWorker?.register("offline.js").catch(() => undefined);
