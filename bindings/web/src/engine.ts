// Asking the workers.

import { type Answer, type Module, type Question, type Reply, type Topic, refusal } from "./protocol.js";

/** The grids that have passed their check. Each worker is handed them before its next question. */
export const grids = new Map<string, File>();

export class Engine {
  onProgress?: (share: number | null) => void;
  private readonly worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private readonly handed = new Set<File>();
  private asked = 0;
  private ending?: string;

  constructor(private readonly module: Module) {
    this.worker.onerror = () =>
      this.end("part of the page did not load; check the connection, and try again");
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("share" in data) return this.onProgress?.(data.share);
      this.waiting.get(data.id)?.(data.answer);
      this.waiting.delete(data.id);
    };
  }

  get hasEnded(): boolean {
    return this.ending !== undefined;
  }

  ask<T extends Topic>(topic: T, question: Question, files: File[] = []): Promise<Answer<T>> {
    if (this.ending) return Promise.resolve(refusal(this.ending));
    for (const grid of grids.values()) {
      if (!this.handed.has(grid)) void this.post("grid", {}, [grid]);
      this.handed.add(grid);
    }
    return this.post(topic, question, files) as Promise<Answer<T>>;
  }

  private post(topic: Topic, question: Question, files: File[]): Promise<Answer> {
    const id = ++this.asked;
    this.worker.postMessage({ id, module: this.module, topic, question, files });
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  /** Stops whatever it is doing. Every open question is refused with the reason. */
  end(reason: string): void {
    this.ending = reason;
    this.worker.terminate();
    this.waiting.forEach((resolve) => resolve(refusal(reason)));
  }
}

let best: Engine | undefined;
let full: Promise<Engine> | undefined;

/** The light module, until the full one has loaded. */
export function engine(): Engine {
  if (!best || best.hasEnded) best = new Engine("light");
  return best;
}

/** The module that has the counties and the files. The first call starts to load it, and so does any after a failure. */
export function fullEngine(): Promise<Engine> {
  const load = async (): Promise<Engine> => {
    const made = new Engine("full");
    const { value, messages } = await made.ask("suggest", {});
    if (value) return (best = made);
    made.end(messages[0]?.text ?? "");
    full = undefined;
    return made;
  };
  return (full ??= load());
}
