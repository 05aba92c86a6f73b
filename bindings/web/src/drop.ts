// Sorting what is dropped or chosen into grids, a system, and a file with its parts.

import { byId, fill } from "./dom.js";
import { engine } from "./engine.js";
import { ending } from "./file.js";
import { addGrid } from "./grids.js";
import { messageList } from "./messages.js";
import { type Diagnostic, refusal } from "./protocol.js";
import { get, set, settings } from "./state.js";
import { foundFromFile } from "./unknown.js";

/** A workbook or a shapefile is held whole, and a browser gives WebAssembly a few gigabytes at most. */
const LIMIT = 500e6;
const PARTS = ["dbf", "shx", "prj", "cpg"];
const INDEXES = ["sbn", "sbx", "qix", "qpj", "qmd", "xml"];

/** The file to convert, and its other parts. */
let current: [File, ...File[]] | undefined;

export function currentFiles(): [File, ...File[]] | undefined {
  return current;
}

/** What was worked out from one file, or chosen for it, says nothing of the next. */
export function replaceFiles(files?: [File, ...File[]]): void {
  const cleared = [...settings("reading").map(([name]) => name), "replace", "file-heights"];
  const found = current ? foundFromFile() : {};
  current = files;
  fill(byId("dropped"));
  set({ ...Object.fromEntries(cleared.map((name) => [name, ""])), ...found });
}

function told(level: Diagnostic["level"], text: string): Diagnostic {
  return { level, text, remedies: [], grids: [] };
}

function stem(file: File): string {
  return file.name.replace(/\.[^.]*$/, "").toLowerCase();
}

async function sort(all: File[], end: string | undefined): Promise<Diagnostic[]> {
  const large = all.find((file) => file.size > LIMIT);
  if (large) return refusal(`${large.name} is over 500 MB, the page’s limit; the program has none`).messages;
  const has = (file: File, endings: string[]): boolean => endings.includes(ending(file.name));
  const diagnostics: Diagnostic[] = [];
  for (const grid of all.filter((file) => has(file, ["tif", "b"]))) {
    const { value, messages } = await addGrid(grid);
    diagnostics.push(...messages);
    if (value) diagnostics.push(told("notice", `loaded ${grid.name}, for ${value}`));
  }
  const isShapefile = all.some((file) => has(file, ["shp"]));
  const files = all.filter((file) => !has(file, ["tif", "b", ...(isShapefile ? INDEXES : [])]));
  // A shapefile's parts may come after it.
  const held = current && has(current[0], ["shp"]) && !end ? current : [];
  const areParts =
    files.length > 0 &&
    files.every((file) => has(file, PARTS) && held.some((part) => stem(part) === stem(file)));
  if (areParts)
    files.push(...held.filter((part) => !files.some((file) => ending(file.name) === ending(part.name))));
  const [first, ...rest] = files.toSorted((a, b) => Number(has(a, PARTS)) - Number(has(b, PARTS)));
  const stranger = first && rest.find((file) => !has(file, PARTS) || stem(file) !== stem(first));
  if (stranger)
    return refusal(`${stranger.name} is no part of ${first.name}; give one file at a time`).messages;
  if (first && !rest.length && has(first, ["prj", "toml"])) {
    const { value, messages } = await engine().ask("define", {}, [first]);
    if (value) set({ [end ?? (get("from") && !get("to") ? "to" : "from")]: value.system });
    return [...diagnostics, ...messages];
  }
  if (first) replaceFiles([first, ...rest]);
  else set({});
  const missing = ["dbf", "prj"].filter(
    (part) => first && has(first, ["shp"]) && !rest.some((file) => has(file, [part])),
  );
  if (first && missing.length) {
    const names = missing.map((part) => first.name.replace(/shp$/i, part)).join(" and ");
    diagnostics.push(
      told(
        "warning",
        `A shapefile is several files: its .dbf has the attributes, and its .prj the system. Drop ${names} here too.`,
      ),
    );
  }
  return diagnostics;
}

export function listenForFiles(): void {
  const take = async (files: FileList | null | undefined, end?: string): Promise<void> => {
    const diagnostics = await sort([...(files ?? [])], end).catch((error) => {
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
    // A calibration's own choosers take what is dropped on them.
    if ((event.target as Element).matches("#calibration input"))
      return void document.body.classList.remove("dragging");
    const end = (event.target as Element).closest<HTMLElement>("[data-end]")?.dataset.end;
    if (hover(event, false)) void take(event.dataTransfer?.files, end);
  };
}
