// The map. It is flat in latitude and longitude, and narrowed by the cosine of the view's middle.

import { byId, draw, fill, turns } from "./dom.js";
import { fullEngine } from "./engine.js";
import { type Spot, listenForGestures } from "./gestures.js";
import type { Description, Position } from "./protocol.js";

export interface Mark {
  position: Position;
  kind: "point" | "row" | "stray" | "candidate";
  label?: string;
}

/** The map's units in a degree, as `module/atlas.rs` has them. */
const SCALE = 200;
/** The first view: from Puerto Rico and Hawaii to Alaska. */
const COUNTRY: Position[] = [
  [18, -166],
  [70, -66],
];
const RADII = { point: 6, row: 2.5, stray: 6, candidate: 10 };
const KEY_STEPS: Record<string, Spot> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const svg = byId<SVGSVGElement>("map");
const zoneTurn = turns();
let corners: Position[] = [];
let marks: Mark[] = [];
let cursor: Position | undefined;
/** The middle of the view, and the pixels in one unit northward. */
let view = { x: 0, y: 0, zoom: 1 };
/** Whether the user has dragged or zoomed it. */
let isMoved = false;

/** The Aleutians and Guam lie west of 180°. */
function spot([lat, lon]: Position): Spot {
  return [(lon > 120 ? lon - 360 : lon) * SCALE, -lat * SCALE];
}

function narrowing(y: number): number {
  return Math.max(0.2, Math.cos(((y / SCALE) * Math.PI) / 180));
}

function pixel(position: Position): Spot {
  const [x, y] = spot(position);
  return [
    svg.clientWidth / 2 + (x - view.x) * view.zoom * narrowing(view.y),
    svg.clientHeight / 2 + (y - view.y) * view.zoom,
  ];
}

function positionAt([left, top]: Spot): Position {
  const lon = (view.x + (left - svg.clientWidth / 2) / view.zoom / narrowing(view.y)) / SCALE;
  return [-(view.y + (top - svg.clientHeight / 2) / view.zoom) / SCALE, lon < -180 ? lon + 360 : lon];
}

function mark({ position, kind, label }: Mark): SVGElement {
  const transform = `translate(${pixel(position).join()})`;
  return draw(
    "g",
    { class: kind, transform },
    draw("circle", { r: RADII[kind] }),
    label && draw("text", {}, label),
  );
}

function paint(): void {
  const middle = `translate(${svg.clientWidth / 2} ${svg.clientHeight / 2})`;
  const transform = `${middle} scale(${view.zoom * narrowing(view.y)} ${view.zoom}) translate(${-view.x} ${-view.y})`;
  byId("world").setAttribute("transform", transform);
  svg.classList.toggle("far", view.zoom < 0.18);
  const cross = cursor && draw("path", { class: "cursor", d: `M${pixel(cursor).join()}m-9 0h18m-9-9v18` });
  fill(byId("marks"), ...marks.map(mark).reverse(), cross);
}

function isInView([left, top]: Spot): boolean {
  return left >= 0 && top >= 0 && left <= svg.clientWidth && top <= svg.clientHeight;
}

function fit(): void {
  isMoved = false;
  const shown = [...corners, ...marks.map((shownMark) => shownMark.position)];
  const spots = (shown.length ? shown : COUNTRY).map(spot);
  const [[x, width], [y, height]] = [0, 1].map((axis) => {
    const values = spots.map((corner) => corner[axis] ?? 0);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [(low + high) / 2, Math.max(1.25 * (high - low), 2 * SCALE)];
  }) as [Spot, Spot];
  view = { x, y, zoom: Math.min(svg.clientWidth / width / narrowing(y), svg.clientHeight / height) || 1 };
  paint();
}

/** Zooms by a factor, and takes the place at one pixel to another. */
function moveView(factor: number, from: Spot, to = from): void {
  const [x, y] = spot(positionAt(from));
  const zoom = Math.max(0.01, Math.min(view.zoom * factor, 6));
  const middleY = Math.max(-80 * SCALE, Math.min(y - (to[1] - svg.clientHeight / 2) / zoom, 30 * SCALE));
  view = { x: x - (to[0] - svg.clientWidth / 2) / zoom / narrowing(middleY), y: middleY, zoom };
  isMoved = true;
  paint();
}

function zoom(factor: number): void {
  const middle: Spot = [svg.clientWidth / 2, svg.clientHeight / 2];
  const subject = cursor ?? marks[0]?.position;
  moveView(factor, subject && isInView(pixel(subject)) ? pixel(subject) : middle, middle);
}

export function showMarks(shown: Mark[]): void {
  marks = shown;
  // The user's own view stays for as long as it shows every mark.
  if (isMoved && marks.every(({ position }) => isInView(pixel(position)))) paint();
  else fit();
}

/** A zone is its counties within its area's box, or the box alone if it follows no county lines. */
export async function showZones(ends: (Description | null)[]): Promise<void> {
  const isLatest = zoneTurn();
  const before = corners.join();
  corners = ends.flatMap((end) => end?.corners ?? []);
  if (corners.join() !== before) fit();
  const zones = ends.map(async (end, index) => {
    if (!end?.corners) return null;
    const [[west, south], [east, north]] = end.corners.map(spot) as [Spot, Spot];
    const box = `M${west} ${south}H${east}V${north}H${west}Z`;
    const { value } = await (await fullEngine()).ask("outline", { text: end.choice.system });
    const clip = draw("clipPath", { id: `area-${index}` }, draw("path", { d: box }));
    const look = {
      d: value || box,
      class: `zone ${index ? "to" : "from"}`,
      "clip-path": `url(#area-${index})`,
    };
    return draw("g", {}, clip, draw("path", look));
  });
  const drawn = await Promise.all(zones);
  if (isLatest()) fill(byId("zones"), ...drawn);
}

export async function drawCounties(): Promise<void> {
  if (byId("counties").childElementCount) return;
  const states = (await (await fullEngine()).ask("atlas", {})).value ?? [];
  fill(byId("counties"), ...states.map(([d]) => draw("path", { d })));
  fill(byId("states"), ...states.map(([, d]) => draw("path", { d })));
}

/** Calls `onPick` after a click, or Enter at the cross that the arrow keys move. */
export function listen(onPick: (position: Position) => unknown): void {
  const move = (to: Spot): Position => {
    cursor = positionAt(to);
    paint();
    return cursor;
  };
  listenForGestures(svg, moveView, (at) => onPick(move(at)));
  svg.onkeydown = (event) => {
    const step = KEY_STEPS[event.key];
    const [left, top] =
      cursor && isInView(pixel(cursor)) ? pixel(cursor) : [svg.clientWidth / 2, svg.clientHeight / 2];
    if (step) move([left + 12 * step[0], top + 12 * step[1]]);
    else if (event.key === "Enter") onPick(move([left, top]));
    else return;
    event.preventDefault();
  };
  byId("closer").onclick = () => zoom(2);
  byId("farther").onclick = () => zoom(0.5);
  new ResizeObserver(() => (isMoved ? paint() : fit())).observe(svg);
}
