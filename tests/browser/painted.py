"""What is really painted: every text that reaches a canvas, with its size and its place."""

WATCH_TEXT = """(() => {
    const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.clearRect = function (...box) {
        this.canvas.texts = [];
        return clearRect.apply(this, box);
    };
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y, ...rest) {
        const ink = this.measureText(text), { a, d, e, f } = this.getTransform(), k = devicePixelRatio;
        (this.canvas.texts ??= []).push({
            text,
            size: (parseFloat(this.font.match(/[\\d.]+px/)[0]) * d) / k,
            left: ((x - ink.actualBoundingBoxLeft) * a + e) / k,
            right: ((x + ink.actualBoundingBoxRight) * a + e) / k,
            top: ((y - ink.actualBoundingBoxAscent) * d + f) / k,
            bottom: ((y + ink.actualBoundingBoxDescent) * d + f) / k,
        });
        return fillText.call(this, text, x, y, ...rest);
    };
})()"""

_SURVEY = """() => {
    const root = document.querySelector(".tw-player"), { player } = root;
    const shown = (selector) => [...root.querySelectorAll(selector)].filter((e) => e.checkVisibility());
    const boxes = ".tw-caption, .tw-legend, .tw-title, .tw-chapters button, .tw-code div";
    // The sweeps have two steps for each vertex, which differ only in the vertex.
    const isSurveyed = ({ key }, i) => !/^(semi|idom)-/.test(key) || i % 8 === 0;
    const keys = (player.steps ?? [player.step]).flatMap(({ key, detours = [] }) =>
        [key, ...detours.flatMap(({ steps }) => steps.filter(isSurveyed).map((s) => s.key))]);
    return keys.map((key) => {
        player.switchTo?.(0, { key });
        return {
            key,
            named: shown(".tw-caption .tw-vertex").map((e) => [Number(e.dataset.vertex), e.textContent]),
            codes: Object.fromEntries(shown(".tw-key div").map((e) => [...e.children].map((c) => c.textContent))),
            smallest: Math.min(...shown("*").filter((e) => !e.closest("svg") && e.textContent)
                .map((e) => parseFloat(getComputedStyle(e).fontSize))),
            overflowing: shown(boxes)
                .filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1)
                .map((e) => e.className),
            panels: player.stage.panels.map(({ frame, sheet, scene }) => ({
                width: frame.clientWidth,
                height: frame.clientHeight,
                ids: scene.picture.ids,
                is_tree: scene.picture.layout === "tree",
                texts: [...frame.querySelectorAll("canvas:not([hidden])")].flatMap((c) => c.texts ?? [])
                    .filter(({ text }) => text.trim()),
                points: Object.values(sheet.network.getPositions()).map(({ x, y }) => [x, y]),
            })),
        };
    });
}"""


def survey(page):
    """Goes through the steps, and says what each showed."""
    return page.evaluate(_SURVEY)


def is_painted(label, panel):
    """Whole, or broken over two lines."""
    texts = [text["text"] for text in panel["texts"]]
    return any(
        text.rstrip("*") == label.rstrip("*") or text.startswith((f"{label},", f"{label} +"))
        for one, two in zip(texts, [*texts[1:], ""], strict=False)
        for text in (one, one + two, f"{one} {two}")
    )


def faults(step):
    if step["smallest"] < 11:
        yield f"{step['key']}: text of {step['smallest']} px around the pictures"
    for panel in step["panels"]:
        texts = panel["texts"]
        for i, a in enumerate(texts):
            if a["size"] < 11:
                yield f"{step['key']}: {a['text']} is {a['size']} px"
            if min(a["left"], a["top"], panel["width"] - a["right"], panel["height"] - a["bottom"]) < 0:
                yield f"{step['key']}: {a['text']} is cut off"
            for b in texts[:i]:
                across = min(a["right"], b["right"]) - max(a["left"], b["left"])
                if across > 0 and min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) > 1:
                    yield f"{step['key']}: {a['text']} lies on {b['text']}"
        for vertex, label in step["named"]:
            if vertex in panel["ids"] and not is_painted(label, panel):
                yield f"{step['key']}: the caption names {label}, which has no label"
