// Long work, in a worker of its own so that it shows its progress and can be cancelled.

import { button, fill, make } from "./dom.js";
import { Engine } from "./engine.js";
import { askWithGrids } from "./grids.js";
import type { Answer, Question, Topic } from "./protocol.js";

export class Work {
  /** It is kept between questions, and replaced only if it had to be stopped. */
  private worker?: Engine;
  private isBusy = false;

  /** `place` shows the progress. */
  constructor(private readonly place: HTMLElement) {}

  stop(): void {
    if (!this.isBusy) return;
    this.worker?.end("no longer wanted");
    this.worker = undefined;
    this.isBusy = false;
  }

  /** Gives nothing if it is cancelled, or another question follows. `again` is offered after a cancel. */
  async ask<T extends Topic>(
    topic: T,
    question: Question,
    files: File[],
    again: () => unknown,
  ): Promise<Answer<T> | undefined> {
    this.stop();
    const worker = (this.worker ??= new Engine("full"));
    this.isBusy = true;
    const bar = make("progress", { ariaLabel: "Working" });
    worker.onProgress = (share) => (share === null ? bar.removeAttribute("value") : (bar.value = share));
    const cancel = (): void => {
      this.stop();
      fill(this.place, make("p", { className: "work" }, "Cancelled. ", button("Start again", again)));
    };
    fill(this.place, make("p", { className: "work" }, bar, button("Cancel", cancel)));
    const answer = await askWithGrids(worker, topic, question, files);
    if (this.worker !== worker) return undefined;
    // A worker that failed may not have loaded, and one that held a large file never gives its memory back.
    if (!answer.value || files.some((file) => file.size > 20e6)) this.stop();
    this.isBusy = false;
    return answer;
  }
}
