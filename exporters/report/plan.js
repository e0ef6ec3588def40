"use strict";

/** A plan that zooms and pans, and reports the element that is clicked. */
class PlanView {
  static SMALLEST_TEXT_PX = 7.5;
  static DRAG_PX = 4;
  static REACH_PX = 7;

  constructor(svg, onPick) {
    this.svg = svg;
    const { width, height } = svg.viewBox.baseVal;
    this.whole = { x: 0, y: 0, width, height };
    this.view = this.whole;
    this.layers = [...svg.querySelectorAll(".layer")].map((layer) => ({
      size: Number(layer.dataset.size),
      tiles: [...layer.children].map((node) => {
        node.style.display = "none";
        return { node, box: node.dataset.box.split(" ").map(Number) };
      }),
    }));
    this.shownTiles = new Set();
    this.nodes = new Map();
    for (const node of svg.querySelectorAll("[data-element]")) {
      const name = node.dataset.element;
      this.nodes.set(name, [...(this.nodes.get(name) ?? []), node]);
    }
    this.listen(onPick);
  }

  listen(onPick) {
    const svg = this.svg;
    let drag = null;
    svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, this.pointAt(event));
    }, { passive: false });
    svg.addEventListener("pointerdown", (event) => {
      drag = { x: event.clientX, y: event.clientY, view: this.view, moved: false };
    });
    svg.addEventListener("pointermove", (event) => {
      if (!drag || !event.buttons) return;
      const dx = event.clientX - drag.x, dy = event.clientY - drag.y;
      drag.moved ||= Math.hypot(dx, dy) > PlanView.DRAG_PX;
      if (!drag.moved) return;
      svg.setPointerCapture(event.pointerId);
      const scale = this.scale();
      this.show({ ...drag.view, x: drag.view.x - dx / scale, y: drag.view.y - dy / scale });
    });
    svg.addEventListener("click", (event) => {
      const name = drag?.moved ? null : this.elementNear(event);
      drag = null;
      if (name !== null) onPick(name);
    });
  }

  /** A thin line is hard to hit, so a near miss counts. */
  elementNear(event) {
    const owner = (node) => node?.closest(".plan [data-element]")?.dataset.element ?? null;
    let name = owner(event.target);
    for (let n = 0; name === null && n < 16; n++) {
      const reach = PlanView.REACH_PX * (n < 8 ? 0.5 : 1), angle = (n * Math.PI) / 4;
      const x = event.clientX + reach * Math.cos(angle), y = event.clientY + reach * Math.sin(angle);
      name = owner(document.elementFromPoint(x, y));
    }
    return name;
  }

  pointAt(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  /** Pixels to one unit of the picture. */
  scale() {
    return Math.min(this.svg.clientWidth / this.view.width, this.svg.clientHeight / this.view.height);
  }

  zoom(factor, about) {
    const { x, y, width, height } = this.view;
    const at = about ?? { x: x + width / 2, y: y + height / 2 };
    const closest = Math.min(this.layers[0].size * 4, this.whole.width);
    const ratio = Math.min(Math.max(width / factor, closest), 2 * this.whole.width) / width;
    this.show({
      x: at.x - (at.x - x) * ratio,
      y: at.y - (at.y - y) * ratio,
      width: width * ratio,
      height: height * ratio,
    });
  }

  /** Shows only the finest text that can be read, and of that only what is in sight. */
  show(view = this.view) {
    this.view = view;
    this.svg.setAttribute("viewBox", `${view.x} ${view.y} ${view.width} ${view.height}`);
    const scale = this.scale();
    const legible = this.layers.find((layer) => layer.size * scale >= PlanView.SMALLEST_TEXT_PX);
    const [left, top, right, bottom] = this.sight();
    const tiles = new Set((legible ?? this.layers.at(-1)).tiles.filter(
      ({ box }) => box[0] < right && box[2] > left && box[1] < bottom && box[3] > top));
    for (const tile of this.shownTiles) if (!tiles.has(tile)) tile.node.style.display = "none";
    for (const tile of tiles) tile.node.style.display = "";
    this.shownTiles = tiles;
  }

  sight() {
    const { x, y, width, height } = this.view, scale = this.scale();
    const dx = this.svg.clientWidth / scale / 2, dy = this.svg.clientHeight / scale / 2;
    return [x + width / 2 - dx, y + height / 2 - dy, x + width / 2 + dx, y + height / 2 + dy];
  }

  choose(name) {
    for (const node of this.svg.querySelectorAll(".chosen")) node.classList.remove("chosen");
    for (const node of this.nodes.get(name) ?? []) node.classList.add("chosen");
  }

  /** Pans to an element that is out of sight. */
  reveal(name) {
    const box = this.nodes.get(name)?.[0].getBBox();
    if (!box) return;
    const x = box.x + box.width / 2, y = box.y + box.height / 2;
    const [left, top, right, bottom] = this.sight();
    if (x > left && x < right && y > top && y < bottom) return;
    this.show({ ...this.view, x: x - this.view.width / 2, y: y - this.view.height / 2 });
  }

  dimAllBut(isWanted) {
    for (const [name, nodes] of this.nodes) {
      const dimmed = !isWanted(name, nodes[0].dataset.status);
      for (const node of nodes) node.classList.toggle("dimmed", dimmed);
    }
  }
}
