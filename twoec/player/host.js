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
  address.refresh();
}

function createPlayer(parent, data) {
  const host = {};
  const player = data.drawing ? new Editor(parent, host) : new Player(parent, host);
  mounted.add(player);
  tend();
  return player;
}

function mountPlayer(data, parentElement, report) {
  let player = parentElement.querySelector(".tw-player")?.player;
  if (player && player instanceof Editor !== Boolean(data.drawing)) {
    mounted.delete(player);
    player = player.destroy();
  }
  player ??= createPlayer(parentElement, data);
  const send = (event) => report({ ...event, layoutId: data.layoutId });
  Object.assign(player.host, {
    send,
    moved: (positions) => send({ positions }),
    start: data.chooseStart ? (start) => send({ start }) : null,
    click: ({ vertex, arc }, panel) => {
      const [kind, number] = vertex === undefined ? ["edge", arc?.origin] : ["vertex", vertex];
      if (!data.clicks[kind] || !(number >= 0)) return;
      player.stage.select(null);
      // Streamlit keeps only the last of several quick events, so each repeats the recent clicks.
      const recent = (player.clicks ?? []).filter((click) => click.layoutId === data.layoutId).slice(-20);
      player.clicks = [...recent, { kind, number, panel: panel.index, layoutId: data.layoutId, time: performance.now() }];
      send({ clicks: player.clicks });
    },
    stepped: (place) => {
      memory.steps.set(data.name, { ...place, viewId: data.viewId });
      address.refresh();
    },
  });
  player.root.style.height = `calc(100vh - ${data.reserve}px)`;
  const context = { graphId: data.layoutId, viewId: data.viewId };
  if (data.drawing) return player.receive(data.deck, context, data.drawing);
  if (player.deck?.id === data.deck.id) return;
  const place = memory.steps.get(data.name);
  player.load(data.deck, context, address.takeStep(data.deck) ?? (place?.viewId === data.viewId ? place : {}));
  // The arrow keys would otherwise stay with the widget that chose this deck.
  const typing = document.activeElement.matches("textarea, input:not([role=combobox], [type=checkbox], [type=radio])");
  if (player.steps.length > 1 && !typing) player.root.focus({ preventScroll: true });
}

globalThis.twoecMount = ({ data: bytes, parentElement, setTriggerValue }) => {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  const mount = { player: mountPlayer, address: mountAddress, share: mountShare }[data.kind];
  mount(data, parentElement, (event) => setTriggerValue("event", event));
};

setInterval(tend, 300);
dispatchEvent(new Event("twoec-ready"));

export default function () {}
