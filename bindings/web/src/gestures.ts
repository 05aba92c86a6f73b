// Dragging, pinching, the wheel and clicks.

export type Spot = [x: number, y: number];

/** In pixels. A pointer that moves less than this is clicking. */
const SLIP = 5;

function middle(spots: Spot[]): Spot {
  const mean = (axis: 0 | 1): number => spots.reduce((sum, spot) => sum + spot[axis], 0) / spots.length;
  return [mean(0), mean(1)];
}

function distance([a, b]: Spot[]): number {
  return a && b ? Math.hypot(a[0] - b[0], a[1] - b[1]) : 1;
}

/** `onMove` is given a factor to zoom by, and a pixel with where it is taken to. */
export function listenForGestures(
  element: SVGElement,
  onMove: (factor: number, from: Spot, to: Spot) => void,
  onClick: (at: Spot) => unknown,
): void {
  const pointers = new Map<number, Spot>();
  let isDragging = false;
  const spotOf = ({ clientX, clientY }: MouseEvent): Spot => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  element.onpointerdown = (event) => {
    pointers.set(event.pointerId, spotOf(event));
    isDragging = pointers.size > 1;
    element.setPointerCapture(event.pointerId);
  };
  element.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last || (!isDragging && distance([last, spotOf(event)]) < SLIP)) return;
    isDragging = true;
    const before = [...pointers.values()];
    const after = [...pointers.set(event.pointerId, spotOf(event)).values()];
    onMove(distance(after) / distance(before) || 1, middle(before), middle(after));
  };
  element.onpointerup = element.onpointercancel = (event) => pointers.delete(event.pointerId);
  element.onclick = (event) => void (isDragging || onClick(spotOf(event)));
  element.onwheel = (event) => {
    event.preventDefault();
    onMove(
      2 ** (-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 200, 1)),
      spotOf(event),
      spotOf(event),
    );
  };
}
