// Pictures that share one zoom and one exposure.

/** Radiance as base64 of R, G and B mantissas and a shared exponent, one byte each (Ward's RGBE). */
class Radiance {
  constructor(base64, width, height) {
    const text = atob(base64);
    this.bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; ++i) this.bytes[i] = text.charCodeAt(i);
    this.shown = new ImageData(width, height);
  }

  static decode(mantissa, exponent) {
    return mantissa * 2 ** (exponent - 136);
  }

  at(x, y) {
    const i = 4 * (y * this.shown.width + x);
    return [0, 1, 2].map((channel) => Radiance.decode(this.bytes[i + channel], this.bytes[i + 3]));
  }

  /** `codes` gives the sRGB code for exponent * 256 + mantissa. */
  paint(canvas, codes) {
    const { bytes, shown: { data: out } } = this;
    for (let i = 0; i < bytes.length; i += 4) {
      for (let channel = 0; channel < 3; ++channel) out[i + channel] = codes[bytes[i + 3] * 256 + bytes[i + channel]];
      out[i + 3] = 255;
    }
    canvas.getContext("2d").putImageData(this.shown, 0, 0);
  }
}

/** Calls `move` with each pointer event of a drag that starts on `node`. */
function onDrag(node, move) {
  node.addEventListener("pointerdown", (start) => {
    if (start.button !== 0) return;
    let previous = start;
    const drag = new AbortController();
    const follow = (event) => { move(event, previous); previous = event; };
    window.addEventListener("pointermove", follow, { signal: drag.signal });
    for (const end of ["pointerup", "pointercancel"]) window.addEventListener(end, () => drag.abort(), { signal: drag.signal });
  });
}

/** Where an event is in a node, from 0 to 1. */
function placeIn(node, event) {
  const box = node.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

class Viewer {
  static mostZoom = 64;

  constructor({ width, height, exposure }) {
    Object.assign(this, { width, height, firstExposure: exposure, zoom: 1, corner: [0, 0] });
    this.painted = new Map(); // from canvas to Radiance
    this.readouts = new Map(); // from node to Radiance
    const slider = (name, min, max, change) => {
      const input = html("input", { type: "range", name, min, max, step: "any", oninput: () => change(input.valueAsNumber) });
      return { input, output: html("output") };
    };
    this.exposureControl = slider("exposure", exposure - 8, exposure + 8, (stops) => this.expose(stops));
    this.zoomControl = slider("zoom", 0, Math.log2(Viewer.mostZoom), (stops) => this.zoomTo(2 ** stops, [0.5, 0.5]));
    this.node = html("section", { style: `--aspect: ${width / height}` },
      html("div", { class: "toolbar sticky" },
        html("label", {}, "Exposure", Object.values(this.exposureControl)),
        html("label", {}, "Zoom", Object.values(this.zoomControl)),
        html("button", { name: "reset", onclick: () => this.reset() }, "Reset"),
        html("span", { class: "note" }, "Double-click or Ctrl+scroll to zoom, drag to pan")));
    this.reset();
  }

  reset() {
    this.expose(this.firstExposure);
    this.zoomTo(1, [0, 0]);
  }

  expose(stops) {
    this.codes = new Uint8ClampedArray(65536).map((_, i) => {
      const light = Radiance.decode(i & 255, i >> 8) * 2 ** stops;
      return 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
    });
    for (const [canvas, radiance] of this.painted) radiance.paint(canvas, this.codes);
    this.exposureControl.input.value = stops;
    this.exposureControl.output.value = `${signed(stops, 1)} EV`;
  }

  /** Keeps still the point at `anchor`, a place in a pane. */
  zoomTo(wanted, anchor) {
    const zoom = clamp(wanted, 1, Viewer.mostZoom);
    const shift = anchor.map((place) => place / this.zoom - place / zoom);
    this.zoom = zoom;
    this.pan(shift);
    this.node.classList.toggle("zoomed", zoom > 1);
    this.zoomControl.input.value = Math.log2(zoom);
    this.zoomControl.output.value = `${zoom.toFixed(1)}×`;
  }

  pan(shift) {
    this.corner = this.corner.map((place, axis) => clamp(place + shift[axis], 0, 1 - 1 / this.zoom));
    const [x, y] = this.corner.map((place) => `${-100 * place}%`);
    this.node.style.setProperty("--window", `scale(${this.zoom}) translate(${x}, ${y})`);
  }

  /** Shows the radiance under the pointer in every caption; with no place, their usual text. */
  probe(place) {
    const pixel = place && [this.width, this.height].map((size, axis) =>
      clamp(Math.floor((this.corner[axis] + place[axis] / this.zoom) * size), 0, size - 1));
    for (const [node, radiance] of this.readouts)
      node.textContent = pixel ? `(${pixel.join(", ")}) ${radiance.at(...pixel).map((v) => v.toPrecision(2)).join(" ")}` : node.title;
  }

  radiance(base64) {
    return new Radiance(base64, this.width, this.height);
  }

  /** A picture is a Radiance, or the URL of a false-colour map. */
  show(pane, picture) {
    this.painted.delete(pane.firstChild);
    if (typeof picture === "string") return pane.replaceChildren(html("img", { src: picture, alt: "Error map" }));
    const canvas = html("canvas", { width: this.width, height: this.height });
    this.painted.set(canvas, picture);
    picture.paint(canvas, this.codes);
    pane.replaceChildren(canvas);
  }

  pane(picture = null) {
    const pane = html("div", {
      class: "pane",
      ondblclick: (event) => this.zoomTo(this.zoom * (event.shiftKey ? 0.5 : 2), placeIn(pane, event)),
      onpointermove: (event) => this.probe(placeIn(pane, event)),
      onpointerleave: () => this.probe(null),
      onwheel: (event) => {
        if (!event.ctrlKey && !event.metaKey) return;
        event.preventDefault();
        this.zoomTo(this.zoom * 2 ** (-clamp(event.deltaY, -50, 50) / 100), placeIn(pane, event));
      },
    });
    onDrag(pane, (event, previous) =>
      this.pan(placeIn(pane, previous).map((place, axis) => (place - placeIn(pane, event)[axis]) / this.zoom)));
    if (picture) this.show(pane, picture);
    return pane;
  }

  /** A captioned picture, with more things below it. */
  figure(heading, detail, picture, ...below) {
    const readout = html("span", { title: detail }, detail);
    if (picture instanceof Radiance) this.readouts.set(readout, picture);
    return html("figure", {}, html("figcaption", {}, html("b", {}, heading), readout), this.pane(picture), below);
  }

  /** Two of `choices`, each a `name` and a `picture`, on either side of a slider. */
  wipe(choices, left, right) {
    const under = this.pane(), over = this.pane();
    over.classList.add("over");
    const handle = html("div", { class: "handle", tabindex: 0, role: "slider", "aria-label": "Wipe" });
    const side = (name, pane, first) =>
      menu({ class: name, "aria-label": `The ${name} image` }, choices, first, (choice) => this.show(pane, choice.picture));
    const node = html("div", { class: "wipe" }, under, over, handle, side("left", under, left), side("right", over, right));
    const split = (percent) => {
      handle.setAttribute("aria-valuenow", clamp(percent, 0, 100));
      node.style.setProperty("--split", `${clamp(percent, 0, 100)}%`);
    };
    onDrag(handle, (event) => split(100 * placeIn(node, event)[0]));
    handle.addEventListener("keydown", (event) =>
      split(Number(handle.getAttribute("aria-valuenow")) + ({ ArrowLeft: -2, ArrowRight: 2 }[event.key] ?? 0)));
    split(50);
    return node;
  }
}

/** As few rows as hold the figures, of about equal length. */
function gallery(figures) {
  const columns = Math.max(3, Math.ceil(figures.length / Math.ceil(figures.length / 5)));
  return html("div", { class: "gallery", style: `--columns: ${columns}` }, figures);
}
