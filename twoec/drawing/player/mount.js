// Runs whenever Streamlit has new data for a canvas. The player's own script may still be on its way.

export default function (component) {
  const mount = () => globalThis.twoecMount(component);
  if (globalThis.twoecMount) mount();
  else addEventListener("twoec-ready", mount, { once: true });
}
