// What the WebAssembly module is asked, and what it answers.

/** Latitude and longitude. */
export type Position = [number, number];
export type Pair = [name: string, value: string];
/** A choice of a list: its label, its system, and whether that is the present one. */
export type Variant = [label: string, system: string, isChosen: boolean];
export type Grid = [name: string, bytes: number];

export interface Question {
  text?: string;
  from?: string;
  to?: string;
  settings?: Pair[];
  position?: Position;
  place?: string;
  current?: string;
  point?: string;
  time?: number;
  height?: number;
}

/** A button that sets a field, or with no value shows it. */
export interface Remedy {
  label: string;
  option: string;
  value: string | null;
}

export interface Diagnostic {
  level: "notice" | "warning" | "failure" | "question";
  text: string;
  remedies: Remedy[];
  grids: Grid[];
}

export interface Choice {
  system: string;
  title: string;
  detail: string;
  /** Why a search found it, where its name does not say. */
  matched?: string | null;
}

export interface Description {
  choice: Choice;
  units: Variant[];
  realisations: Variant[];
  heights: Variant[];
  heightUnits: Variant[];
  epoch: number | null;
  takesEpoch: boolean;
  isGeographic: boolean;
  hasBook: boolean;
  corners: [Position, Position] | null;
}

export interface Row {
  line: number;
  values: Pair[];
  results: Pair[];
  diagnostic: Diagnostic | null;
}

export interface Candidate {
  choice: Choice;
  position: Position;
  county: string | null;
  isNorthingFirst: boolean;
  point: string;
  columns: string | null;
  /** The metres by which it misses the file's own latitudes and longitudes, if the file has any. */
  misfit: number | null;
}

export interface Topics {
  suggest: Choice[];
  describe: Description;
  epoch: string;
  change: string;
  define: Choice;
  grid: string;
  point: {
    results: Pair[];
    steps: Pair[];
    position: Position | null;
    labels: { unit: string; datum: string; height: string };
  };
  book: { form: string; books: string[] };
  convert: {
    from: Choice;
    to: Choice;
    reading: string;
    rows: number;
    failed: number;
    preview: Row[];
    positions: Position[];
    isText: boolean;
    /** Null where the output is no table. */
    isReplaced: boolean | null;
    rowMessages: Diagnostic[];
  };
  record: true;
  emit: string;
  calibrate: {
    site: Choice;
    summary: Pair[];
    residuals: string[][];
    plan: string;
    definition: string;
    record: string;
  };
  identify: { stated: Choice | null; isDegrees: boolean; candidates: Candidate[] };
  locate: {
    county: string;
    zones: Choice[];
    zones2022: [zone: Choice, distortion: number | null][];
    isNearLine: boolean;
    isOffShore: boolean;
  };
  atlas: [counties: string, border: string][];
  outline: string;
}

export type Topic = keyof Topics;

export interface Answer<T extends Topic = Topic> {
  value: Topics[T] | null;
  messages: Diagnostic[];
  output?: Blob;
}

export type Module = "light" | "full";

export interface Request {
  id: number;
  module: Module;
  topic: Topic;
  question: Question;
  files: File[];
}

export type Reply = { id: number; answer: Answer } | { id: number; share: number | null };

export function refusal<T extends Topic>(text: string): Answer<T> {
  return { value: null, messages: [{ level: "failure", text, remedies: [], grids: [] }] };
}
