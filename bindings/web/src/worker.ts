// Runs the WebAssembly module, off the page's thread.

import { type Answer, type Module, type Reply, type Request, refusal } from "./protocol.js";
import { forgetTiles, readBuiltInGrid } from "./tiles.js";

// The module imports this by its global name.
Object.assign(globalThis, { readBuiltInGrid });

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

interface Exports {
  default(): Promise<unknown>;
  ask(topic: string, question: string, host: Host): string;
}

/** Output goes into a blob in pieces of this size, since the browser may keep blobs on disk. */
const PIECE = 8 << 20;

function reply(message: Reply): void {
  self.postMessage(message);
}

class Host {
  private readonly pieces: Blob[] = [];
  private recent: Uint8Array<ArrayBuffer>[] = [];
  private recentBytes = 0;
  private toldAt = 0;

  constructor(private readonly request: Request) {}

  read(file: number, start: number, into: Uint8Array): number {
    const piece = this.request.files[file]?.slice(start, start + into.length) ?? new Blob();
    into.set(new Uint8Array(new FileReaderSync().readAsArrayBuffer(piece)));
    // Identifying reports no progress of its own, but it reads the file from start to end.
    if (this.request.topic === "identify") this.progress(start, this.request.files[file]?.size);
    return piece.size;
  }

  write(bytes: Uint8Array): void {
    this.recent.push(bytes.slice());
    this.recentBytes += bytes.length;
    if (this.recentBytes < PIECE) return;
    this.pieces.push(new Blob(this.recent));
    [this.recent, this.recentBytes] = [[], 0];
  }

  progress(done: number, total?: number): void {
    if (Date.now() - this.toldAt < 50) return;
    this.toldAt = Date.now();
    reply({ id: this.request.id, share: total ? done / total : null });
  }

  output(): Blob {
    // No type that a browser would show, so the output is never a page of this site.
    return new Blob([...this.pieces, ...this.recent], { type: "application/octet-stream" });
  }
}

let loaded: Promise<Exports> | undefined;

async function load(module: Module): Promise<Exports> {
  const exports = (await import(`./${module}.js`)) as Exports;
  await exports.default();
  return exports;
}

async function answer(request: Request): Promise<Answer> {
  const exports = await (loaded ??= load(request.module)).catch(() => null);
  if (!exports) return refusal("part of the page did not load; check the connection, and try again");
  const host = new Host(request);
  const files = request.files.map((file) => [file.name, file.size]);
  try {
    const text = exports.ask(request.topic, JSON.stringify({ ...request.question, files }), host);
    return {
      ...(JSON.parse(text) as Answer),
      output: ["convert", "record", "emit"].includes(request.topic) ? host.output() : undefined,
    };
  } catch (error) {
    return refusal(
      `the work stopped, most likely for want of memory (${String(error)}); use the program instead`,
    );
  }
}

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  const answered = await answer(data);
  if (answered.messages.some((message) => message.text.includes("damaged"))) await forgetTiles();
  reply({ id: data.id, answer: answered });
};
