// Joins the player to Streamlit: data in, events out, and the app's theme.

const mounted = new Set();

function appTheme() {
  const [r, g, b] = getComputedStyle(document.querySelector(".stApp")).backgroundColor.match(/[\d.]+/g).map(Number);
  return r + g + b < 380 ? "dark" : "light";
}

// Streamlit announces neither a change of theme nor that a canvas has left the page.
function tend() {
  for (const player of mounted) {
    if (player.root.isConnected) player.setTheme(appTheme());
    else if (mounted.delete(player)) player.destroy();
  }
}

function createPlayer(parent, data) {
  const host = {};
  const player = data.drawing ? new Editor(parent, host) : new Player(parent, host);
  mounted.add(player);
  tend();
  return player;
}

globalThis.twoecMount = ({ data: bytes, parentElement, setTriggerValue }) => {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  let player = parentElement.querySelector(".tw-player")?.player;
  if (player && player instanceof Editor !== Boolean(data.drawing)) {
    mounted.delete(player);
    player = player.destroy();
  }
  player ??= createPlayer(parentElement, data);
  const send = (event) => setTriggerValue("event", { ...event, layoutId: data.layoutId });
  Object.assign(player.host, {
    send,
    moved: (positions) => send({ positions }),
    start: data.chooseStart ? (start) => send({ start }) : null,
    click: ({ vertex, arc }, panel) => {
      const edge = arc?.origin >= 0 ? arc.origin : undefined;
      if (!data.clicks || (vertex ?? edge) === undefined) return;
      player.stage.select(null);
      send({ vertex, edge, panel: panel.index });
    },
    stepped: (place) => memory.steps.set(data.name, { ...place, viewId: data.viewId }),
  });
  player.root.style.height = `calc(100vh - ${data.reserve}px)`;
  const context = { graphId: data.layoutId, viewId: data.viewId };
  if (data.drawing) return player.receive(data.deck, context, data.drawing);
  if (player.deck?.id === data.deck.id) return;
  const place = memory.steps.get(data.name);
  player.load(data.deck, context, place?.viewId === data.viewId ? place : {});
  // The arrow keys would otherwise stay with the widget that chose this deck.
  const typing = document.activeElement.matches("textarea, input:not([role=combobox], [type=checkbox], [type=radio])");
  if (player.steps.length > 1 && !typing) player.root.focus({ preventScroll: true });
};

setInterval(tend, 300);
dispatchEvent(new Event("twoec-ready"));

export default function () {}
