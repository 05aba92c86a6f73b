// Sorting what is dropped or chosen into grids, a system, and a file with its parts.

import { byId, fill } from "./dom.js";
import { engine } from "./engine.js";
import { ending } from "./file.js";
import { addGrid } from "./grids.js";
import { messageList } from "./messages.js";
import { type Diagnostic, refusal } from "./protocol.js";
import { get, set, settings } from "./state.js";

/** A workbook or a shapefile is held whole, and a browser gives WebAssembly a few gigabytes at most. */
const LIMIT = 500e6;
const PARTS = ["dbf", "shx", "prj", "cpg"];
const INDEXES = ["sbn", "sbx", "qix", "qpj", "qmd", "xml"];

type OnFiles = (files: [File, ...File[]]) => void;

function stem(file: File): string {
  return file.name.replace(/\.[^.]*$/, "").toLowerCase();
}

async function sort(all: File[], end: string | undefined, onFiles: OnFiles): Promise<Diagnostic[]> {
  const large = all.find((file) => file.size > LIMIT);
  if (large) return refusal(`${large.name} is over 500 MB, the page’s limit; the program has none`).messages;
  const has = (file: File, endings: string[]): boolean => endings.includes(ending(file.name));
  const diagnostics: Diagnostic[] = [];
  for (const grid of all.filter((file) => has(file, ["tif", "b"]))) {
    const { value, messages } = await addGrid(grid);
    diagnostics.push(...messages);
    if (value)
      diagnostics.push({
        level: "notice",
        text: `loaded ${grid.name}, for ${value}`,
        remedies: [],
        grids: [],
      });
  }
  const isShapefile = all.some((file) => has(file, ["shp"]));
  const files = all.filter((file) => !has(file, ["tif", "b", ...(isShapefile ? INDEXES : [])]));
  const [first, ...rest] = files.toSorted((a, b) => Number(has(a, PARTS)) - Number(has(b, PARTS)));
  const stranger = first && rest.find((file) => !has(file, PARTS) || stem(file) !== stem(first));
  if (stranger)
    return refusal(`${stranger.name} is no part of ${first.name}; give one file at a time`).messages;
  if (first && !rest.length && has(first, ["prj", "toml"])) {
    const { value, messages } = await engine().ask("define", {}, [first]);
    if (value) set({ [end ?? (get("from") && !get("to") ? "to" : "from")]: value.system });
    return [...diagnostics, ...messages];
  }
  if (first) onFiles([first, ...rest]);
  // How the last file was read says nothing of this one.
  set(first ? Object.fromEntries(settings("reading").map(([name]) => [name, ""])) : {});
  return diagnostics;
}

export function listenForFiles(onFiles: OnFiles): void {
  const take = async (files: FileList | null | undefined, end?: string): Promise<void> => {
    const diagnostics = await sort([...(files ?? [])], end, onFiles).catch((error) => {
      return refusal(`cannot read it (${String(error)}); give files, not a folder`).messages;
    });
    fill(byId("dropped"), messageList(diagnostics));
  };
  const chooser = byId<HTMLInputElement>("chooser");
  chooser.onchange = () => {
    void take(chooser.files);
    chooser.value = "";
  };
  const hover = (event: DragEvent, isOver: boolean): boolean => {
    if (!event.dataTransfer?.types.includes("Files")) return false;
    event.preventDefault();
    document.body.classList.toggle("dragging", isOver);
    return true;
  };
  document.ondragover = (event) => void hover(event, true);
  document.ondragleave = (event) => void hover(event, false);
  document.ondrop = (event) => {
    const end = (event.target as Element).closest<HTMLElement>("[data-end]")?.dataset.end;
    if (hover(event, false)) void take(event.dataTransfer?.files, end);
  };
}
