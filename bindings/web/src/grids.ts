// Getting the grids that are not built in: from the page's own folder, from a dropped file, or from PROJ's endpoint after a click.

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

async function fetchGrid(folder: string, name: string): Promise<Answer<"grid">> {
  const address = `${folder}/${name}`;
  try {
    const response = await fetch(address, { credentials: "omit", referrerPolicy: "no-referrer" });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await addGrid(new File([await response.blob()], name), folder === ENDPOINT ? address : "");
  } catch (error) {
    return refusal(`cannot fetch ${address} (${String(error)}); try again, or get the file and drop it here`);
  }
}

/** Gives what went wrong. */
export async function fetchGrids(folder: string, wanted: Grid[]): Promise<Diagnostic[]> {
  const answers = await Promise.all(wanted.map(([name]) => fetchGrid(folder, name)));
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
      .catch(() => []);
    const listed = await ownFolder;
    const faults = await fetchGrids(
      "grids",
      missedBy(answer.messages).filter(([name]) => listed.includes(name)),
    );
    if (grids.size === known) return { ...answer, messages: [...faults, ...answer.messages] };
  }
}
