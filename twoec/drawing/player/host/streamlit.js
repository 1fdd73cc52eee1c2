// The entry of the app's script. It joins the player to Streamlit: data in, events out, and the app's theme.

import { fromTab, keepInTab } from "../base/tab.js";
import { Player } from "../deck/player.js";
import { mountEdgeList } from "../editor/edge-list.js";
import { Editor } from "../editor/editor.js";
import { Lesson } from "../lesson/lesson.js";
import { address, mounted, shareBox } from "./address.js";
import { mountGraphName, openFile } from "./frame.js";
import { mountLastDrawing, mountRecent } from "./recent.js";
import { isCurrent, mendConnection, mountSession, runPage } from "./session.js";
import { storage } from "./storage.js";

const KEEPS_FOCUS = "textarea, input:not([role=combobox], [type=checkbox], [type=radio]), .tw-player *";

/** @type {Loose[]} */
let clicks = [];
/** The id of the latest step that another page asked for. The server repeats it, but it is opened only once. */
let openedAt = "";
/** The step at which each canvas was left, by the canvas's name. @type {Record<string, Loose>} */
const places = fromTab("twoec-steps");

function appTheme() {
  const colour = getComputedStyle(document.querySelector(".stApp") ?? document.body).backgroundColor;
  const [r, g, b] = (colour.match(/[\d.]+/g) ?? []).map(Number);
  return r + g + b < 380 ? "dark" : "light";
}

// Streamlit announces neither a change of theme nor that a canvas has left the page.
function tend() {
  for (const player of mounted) {
    if (player.root.isConnected) player.setTheme(appTheme());
    else if (mounted.delete(player)) player.destroy();
  }
  address.refresh();
  mendConnection();
}

/** @param {HTMLElement} parent @param {typeof Player} Kind */
function playerIn(parent, Kind) {
  const present = [...mounted].find((player) => parent.contains(player.root));
  if (present?.constructor === Kind) return present;
  present?.root.remove();
  const player = new Kind(parent, {});
  mounted.add(player);
  tend();
  return player;
}

/** @type {Mount} */
function mountPlayer(data, report, parent) {
  const player = playerIn(parent, data.drawing ? Editor : data.deck.tracks[0].steps.length > 1 ? Lesson : Player);
  const send = (/** @type {Loose} */ event) => report({ ...event, layoutId: data.layoutId });
  player.host = {
    send,
    choosesStart: data.lesson && !data.lesson.other,
    choose: data.lesson ? (lesson) => send({ lesson }) : undefined,
    parts: data.parts,
    graphName: data.graphName,
    click: ({ vertex, row = -1 }, view) => {
      const [kind, number] = vertex === undefined ? ["edge", view.scene.picture.origin[row]] : ["vertex", vertex];
      if (!data.clicks[kind] || !(number >= 0)) return;
      player.stage.select(null);
      // Streamlit keeps only the last of several quick events, so each repeats the recent clicks.
      const recent = clicks.filter((click) => click.layoutId === data.layoutId).slice(-20);
      clicks = [...recent, { kind, number, panel: view.index, layoutId: data.layoutId, time: performance.now() }];
      send({ clicks });
    },
    stepped: (place) => {
      places[data.name] = { ...place, viewId: data.viewId };
      keepInTab("twoec-steps", places);
      address.refresh();
    },
  };
  player.stage.wantsEdges = data.clicks.edge && !data.clicks.vertex;
  player.root.style.setProperty("--tw-height", `calc(100vh - ${data.reserve}px)`);
  const context = { graphId: data.layoutId, viewId: data.viewId };
  if (data.isEarly) runPage();
  if (player instanceof Editor) return player.receive(data.deck, context, data.drawing, data.isEarly);
  if (player.deck.id === data.deck.id) return;
  if (player instanceof Lesson) return loadLesson(player, data, context);
  delete places[data.name];
  player.load(data.deck, context);
}

/** Opens the step that another page or the link asks for, or else the one that was left. @param {Lesson} lesson @param {Loose} data @param {Loose} context */
function loadLesson(lesson, { deck, name, viewId, opensAt, lesson: choices }, context) {
  const { chapters = [], other } = choices ?? {};
  // Another graph to learn on opens at the same step.
  const left = places[name]?.viewId === viewId || lesson.other !== (other ?? "") ? places[name] : {};
  Object.assign(lesson, { chapters, other: other ?? "" });
  const asked = opensAt && opensAt.id !== openedAt ? { key: opensAt.key, isPractising: false } : null;
  openedAt = opensAt?.id ?? openedAt;
  lesson.load(deck, context, asked ?? address.takeStep() ?? left);
  // The arrow keys would otherwise stay with the widget that chose this deck.
  if (!document.activeElement?.matches(KEEPS_FOCUS)) lesson.root.focus({ preventScroll: true });
}

/** @type {Record<string, Mount>} */
const MOUNTS = {
  player: mountPlayer,
  address: mountSession,
  share: shareBox,
  recent: mountRecent,
  lastDrawing: mountLastDrawing,
  edgeList: mountEdgeList,
  graphName: mountGraphName,
  openFile: () => openFile,
  storage: (data, report) => storage.keep(data, report),
};

/** mount.js calls this whenever Streamlit has new data for a canvas. @param {Loose} component */
function twoecMount({ data: bytes, parentElement: parent, setTriggerValue }) {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  if (data.kind !== "address" && !isCurrent(data)) return;
  const element = MOUNTS[data.kind](data, (event) => setTriggerValue("event", event), parent);
  if (element instanceof Element && !parent.contains(element)) parent.append(element);
}

Object.assign(globalThis, { twoecMount });
setInterval(tend, 300);
dispatchEvent(new Event("twoec-ready"));
