// What Python sends (see drawing/render/payload.py), and the shapes that the modules pass each other.

// vis-network is the copy that pyvis ships, loaded before the player.
declare const vis: typeof import("vis-network/standalone");

// biome-ignore lint/suspicious/noExplicitAny: vis options, and the insides of vis, have no useful types.
type Loose = Record<string, any>;
type Point = [number, number];
type Size = { width: number; height: number };
/** A centre, and half the width and height. */
type Box = { x: number; y: number; rx: number; ry: number; round?: boolean };
/** A quadratic Bézier curve, and the value of vis's option that gives it. */
type Curve = { x1: number; y1: number; cx: number; cy: number; x2: number; y2: number; roundness: number };

// Many modules name these, and need not import them.
type Naming = import("./base/names.js").Naming;
type Scene = import("./picture/scene.js").Scene;
type Stage = import("./picture/stage.js").Stage;
type PanelView = import("./picture/panel.js").PanelView;
type Figure = import("./export/figure.js").Figure;
type Mark = import("./lesson/marks.js").Mark;
type Task = import("./lesson/marks.js").Task;
type Marker = import("./lesson/marks.js").Marker;

/** See drawing/scenes/words.py. */
type Part =
  string | [text: string, kind: string, about: number | string | null, vertices: number[], suffixes: string[]];

interface Theme {
  page: string;
  canvas: string;
  line: string;
  ink: string;
  muted: string;
  edge: string;
  grey: string;
  purple: string;
  orange: string;
  blue: string;
  glow: string;
  groups: string[];
  groupInks: string[];
  /** vis options, by role. */
  edges: Record<string, Loose>;
  vertices: Record<string, Loose>;
  shortcut: Loose;
}

interface PictureData {
  nodes: Loose[] | Record<string, number[]>;
  edges: Loose[] | Record<string, number[]>;
  layout: "shared" | "tree" | "own";
  suffixes: Record<number, string>;
  standsFor: Record<number, number>;
  leftOut: number;
  /** By row, the number of each edge that is one of several parallel copies. */
  copies?: Record<number, number>;
}

/** Vertices are in order of their numbers, `ids`; `tail` and `head` hold places in that list. */
interface Picture extends Omit<PictureData, "nodes" | "edges"> {
  ids: number[];
  place: Map<number, number>;
  tail: number[];
  head: number[];
  origin: number[];
  shortcut: number[];
  /** Where Python put the vertices, if not in the shared layout. */
  points: Point[] | null;
  /** vis options that a user of `twoec.draw` set. */
  ownNodes: Loose[];
  ownEdges: Loose[];
  /** Equal for pictures that can share an arrangement. */
  signature: string;
}

type Group = { tag: Part[]; colour: number | null; vertices: number[] };

interface Panel {
  picture: number;
  title: Part[];
  /** One letter an edge: "a" for the first of the theme's styles, and so on. */
  roles: string;
  vertices: Record<string, number[]>;
  groups: Group[];
  groupedBy: string;
  edgeTags: Record<number, string>;
  vertexTags: Record<number, string>;
  comesFrom: number | null;
  growth: number[];
  /** Paths, as rows, to be drawn as bands under their edges. */
  trails?: number[][];
}

type LegendEntry = {
  text: string;
  trail?: number;
  edge?: string;
  shortcut?: boolean;
  vertex?: string;
  group?: Group;
  tint?: Tint;
};

/** `of` has, for each of the edges of an EdgeData, the place of its value. */
type Table<Value> = { values: Value[]; of: number[] };
type Column = Table<number | string | null> & { name: string; isNumeric: boolean };
type EdgeData = { edges: number[]; titles: Table<string> | null; courses: Table<number[]> | null; columns: Column[] };
type Tint = { text: string; colour: string; width: number };
type Colouring = { legend: LegendEntry[]; tintOf: (edge: number) => Tint | undefined };

interface Step {
  key: string;
  chapter: string;
  title: Part[];
  caption: Part[];
  line: string;
  tally: { value: number; limit: number; text: string } | null;
  /** Places in the deck's list. */
  panels: number[];
  legend: LegendEntry[];
  detours?: { title: string; steps: Step[] }[];
  practice?: Step[];
  question?: Question;
  onPaper?: Step;
  absorbs?: string[];
  table?: { title: string; rows: string[][] };
  offersSample?: boolean;
  subject?: number[];
}

/** See drawing/scenes/scene.py. */
interface Question {
  kind: string;
  hint: Part[];
  source: number;
  target: number;
  given: number[];
  example: number[];
  edge: number;
  givesAway: boolean;
}

/** Where a player is. A link gives only the track and the key. */
type Place = { track?: number; key?: string; chapter?: string; isDetour?: boolean; isPractising?: boolean };

/** The vertices and the edges that a step's text names. */
type Mentions = { named: number[]; namedEdges: number[] };

/** A step as it is on the screen, where the learner may have changed it. */
type Shown = Omit<Step, "panels"> & { panels: Panel[] };

interface Placement {
  positions: Record<number, Point>;
  /** The vertices that a picture may shift, to make room for names. */
  floating: number[];
  /** The width of a unit of x over the height of a unit of y, or null if the layout may be stretched. */
  aspect: number | null;
  /** Whether each vertex must stay in its row. */
  isLayered?: boolean;
}

interface Deck {
  id: string;
  lesson: string;
  title: string;
  tracks: { title: string; steps: Step[] }[];
  pictures: PictureData[];
  panels: Panel[];
  names: Record<number, string>;
  /** What to call a junction in place of its name. */
  titles: Record<number, string>;
  edgeData: EdgeData | null;
  placement: Placement;
  start: number;
  pseudocode: Record<string, string>;
  glossary: Record<string, string>;
  themes: Record<string, Theme>;
  options: Loose;
}

/** A label, broken into lines, and the outline that holds it. */
type Glyph = { text: string; rx: number; ry: number; round?: boolean };

/** The position (px, py) is drawn at (px * across + x, py * down + y). */
type Frame = { across: number; down: number; x: number; y: number };

/** Where a picture's vertices lie in a panel, before any zoom. */
interface Arrangement extends Size {
  points: Point[];
  frame: Frame;
  font: number;
  wrapped: boolean;
  /** Whether every vertex has room for its label. */
  fits: boolean;
}

/** The zoom, and the point in the middle of the panel, as fractions of its size. The player chose an automatic one. */
type View = { zoom: number; x: number; y: number; isAutomatic?: boolean };

type DrawnVertex = Box & { id: number; label: string; options: Loose };
type DrawnEdge = {
  id: string;
  row: number;
  from: number;
  to: number;
  bulge: number;
  curve: Curve;
  options: Loose;
};

type Decoration =
  | { kind: "ring"; box: Box; corner: number; stroke: string; width: number }
  | { kind: "band"; line: Point[]; stroke: string; width: number }
  | { kind: "tag"; box: Box; text: string; size: number; fill: string; stroke: string; ink: string; row?: number }
  | { kind: "pointer"; box: Box; angle: number; fill: string }
  | { kind: "cross" | "plus"; box: Box; angle: number; stroke: string; fill: string };

/** One panel, ready to draw, in screen pixels. */
interface Drawing {
  vertices: DrawnVertex[];
  edges: DrawnEdge[];
  under: Decoration[];
  over: Decoration[];
}

/** What is under the pointer, or under the keyboard's cursor. `row` is an edge of the picture. */
type Hit = { vertex?: number; row?: number; x: number; y: number };
/** What glows in every panel. An edge that stands for none of the graph's glows only in its own picture. */
type Light = { vertices?: Set<number>; edge?: number; row?: number; picture?: Picture };

type Shape =
  | {
      kind: "path";
      moves: [string, ...number[]][];
      fill?: string;
      stroke?: string;
      width: number;
      dash: number[];
      alpha: number;
    }
  | { kind: "text"; x: number; y: number; text: string; size: number; width: number; fill: string; bold?: boolean };

/** Updates one kind of thing on a Streamlit page, and returns its element if it has one; see app/shared/browser/canvas.py. */
type Mount = (data: Loose, report: (event: Loose) => void, parent: HTMLElement) => unknown;
