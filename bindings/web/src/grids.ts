// Getting the grids that are not built in: from the page's own folder, from a dropped file, or from PROJ's endpoint after a click.

import { button, byId, make } from "./dom.js";
import { type Engine, engine, grids } from "./engine.js";
import { type Answer, type Grid, type Question, type Diagnostic, type Topic, refusal } from "./protocol.js";

export const ENDPOINT = document.querySelector<HTMLMetaElement>('meta[name="grid-endpoint"]')?.content ?? "";

let ownFolder: Promise<string[]> | undefined;

/** Checks a grid and keeps it. One with an origin must match its published SHA-256. */
export async function addGrid(file: File, origin = ""): Promise<Answer<"grid">> {
  // A copy, in case the file on disk changes.
  const copy = new File([await file.arrayBuffer()], file.name);
  const answer = await engine().ask("grid", { text: origin }, [copy]);
  if (answer.value) grids.set(file.name, copy);
  return answer;
}

/** In milliseconds. A download that has had no bytes for this long has stalled. */
const STALLED = 20_000;

/** The grids on their way, by address. A download goes on while the options change. */
const downloads = new Map<string, Promise<Answer<"grid">>>();

async function receive(address: string, [name, bytes]: Grid): Promise<File> {
  const stopper = new AbortController();
  const bar = make("progress", { ariaLabel: `Downloading ${name}`, max: bytes });
  const row = make(
    "p",
    { className: "work" },
    "Downloading a grid",
    bar,
    button("Cancel", () => stopper.abort("cancelled")),
  );
  byId("downloads").append(row);
  const watch = (): number => setTimeout(() => stopper.abort("it has stalled"), STALLED);
  let timer = watch();
  try {
    const response = await fetch(address, {
      credentials: "omit",
      referrerPolicy: "no-referrer",
      signal: stopper.signal,
    });
    if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
    const reader = response.body.getReader();
    const pieces: BlobPart[] = [];
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      clearTimeout(timer);
      timer = watch();
      pieces.push(piece.value);
      bar.value += piece.value.length;
    }
    return new File(pieces, name);
  } finally {
    clearTimeout(timer);
    row.remove();
  }
}

function fetchGrid(folder: string, grid: Grid): Promise<Answer<"grid">> {
  const address = `${folder}/${grid[0]}`;
  const download =
    downloads.get(address) ??
    receive(address, grid)
      .then((file) => addGrid(file, folder === ENDPOINT ? address : ""))
      .catch((error) =>
        refusal<"grid">(
          `cannot fetch ${address} (${String(error)}); try again, or get the file and drop it here`,
        ),
      )
      .finally(() => downloads.delete(address));
  downloads.set(address, download);
  return download;
}

/** Gives what went wrong. */
export async function fetchGrids(folder: string, wanted: Grid[]): Promise<Diagnostic[]> {
  const answers = await Promise.all(wanted.map((grid) => fetchGrid(folder, grid)));
  return answers.flatMap((answer) => answer.messages);
}

export function missedBy(messages: Diagnostic[]): Grid[] {
  return [...new Map(messages.flatMap((diagnostic) => diagnostic.grids))].filter(
    ([name]) => !grids.has(name),
  );
}

/** Asks again for as long as the page's own folder has a grid that the answer misses. */
export async function askWithGrids<T extends Topic>(
  asked: Engine,
  topic: T,
  question: Question,
  files: File[] = [],
): Promise<Answer<T>> {
  for (;;) {
    const known = grids.size;
    const answer = await asked.ask(topic, question, files);
    if (!answer.messages.some((diagnostic) => diagnostic.grids.length)) return answer;
    ownFolder ??= fetch("grids/index.json")
      .then((response) => response.json() as Promise<string[]>)
      .catch(() => {
        ownFolder = undefined;
        return [];
      });
    const listed = await ownFolder;
    const faults = await fetchGrids(
      "grids",
      missedBy(answer.messages).filter(([name]) => listed.includes(name)),
    );
    if (grids.size === known) return { ...answer, messages: [...faults, ...answer.messages] };
  }
}
