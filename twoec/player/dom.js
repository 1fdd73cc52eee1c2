// Building elements. Strings only ever become text nodes, so no label can turn into markup.

function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role") element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children);
  return element;
}

const div = (className, ...children) => el("div", { className }, ...children);

const button = (text, title, onclick) => el("button", { type: "button", title, onclick }, text);

const ICONS = {
  back: "M15 5v14L6 12z",
  forward: "M9 5v14l9-7z",
  play: "M12 2a10 10 0 100 20 10 10 0 000-20zM9.5 7.5l7 4.5-7 4.5z",
  pause: "M7 5h4v14H7zM13 5h4v14h-4z",
};

function icon(name) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const path = document.createElementNS(svg.namespaceURI, "path");
  svg.setAttribute("viewBox", "0 0 24 24");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

// A part is a string, or [text, kind, about]; see walkthrough/words.py.
function richText(parts) {
  return parts.map((part) => {
    if (typeof part === "string") return part;
    const [text, kind, about] = part;
    if (kind === "sub" || kind === "sup") return el(kind, {}, text);
    const properties = { className: `tw-${kind}`, [`data-${kind}`]: about };
    return el("span", kind === "term" ? { ...properties, tabIndex: 0 } : properties, text);
  });
}

const plainText = (parts) => parts.map((part) => (typeof part === "string" ? part : part[0])).join("");

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

function isTyping(event) {
  return Boolean(event.target.closest?.("input:not([type=range]), textarea, select, [role=slider], [role=grid]"));
}

function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
