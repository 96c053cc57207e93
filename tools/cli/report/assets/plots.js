// Plots are styled by attributes alone, so that a saved SVG looks the same in a paper.

const ink = "#1b1e24", grey = "#667080";

const label = (x, y, text, attributes = {}) => svg("text", { x, y, dy: "0.35em", fill: ink, ...attributes }, text);

const shorten = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** A logarithmic axis that holds the positive `values`, from coordinate `start` to `end`. */
function logAxis(values, start, end) {
  const logs = values.filter((value) => value > 0).map(Math.log10);
  if (logs.length === 0) logs.push(0);
  const margin = Math.max(0.15, (1.1 - Math.max(...logs) + Math.min(...logs)) / 2);
  const low = Math.min(...logs) - margin, high = Math.max(...logs) + margin;
  const place = (value) => start + ((end - start) * (Math.log10(value) - low)) / (high - low);
  const ticks = [];
  const stride = Math.ceil((high - low) / 10);
  for (let power = Math.floor(low); power <= high; ++power)
    for (let digit = 1; digit < (stride > 1 ? 2 : 10); ++digit) {
      const log = power + Math.log10(digit), named = digit === 1 && power % stride === 0;
      if (log >= low && log <= high) ticks.push({ at: place(10 ** log), text: named ? `10${superscript(power)}` : null });
    }
  return { place, ticks, start, end };
}

/** The grid, frame and labels. `y` needs only `start` and `end` if it has no ticks. */
function plotFrame(x, y, xTitle, yTitle) {
  const line = (d, tick) => svg("path", { d, stroke: tick.text ? "#d3d7de" : "#f0f1f4" });
  return [
    x.ticks.map((tick) => [line(`M${tick.at} ${y.start}V${y.end}`, tick),
      tick.text && label(tick.at, y.start + 15, tick.text, { "text-anchor": "middle" })]),
    (y.ticks ?? []).map((tick) => [line(`M${x.start} ${tick.at}H${x.end}`, tick),
      tick.text && label(x.start - 7, tick.at, tick.text, { "text-anchor": "end" })]),
    svg("path", { d: `M${x.start} ${y.end}V${y.start}H${x.end}`, stroke: ink, fill: "none" }),
    label((x.start + x.end) / 2, y.start + 38, xTitle, { "text-anchor": "middle" }),
    label(-(y.start + y.end) / 2, 10, yTitle, { "text-anchor": "middle", transform: "rotate(-90)" }),
  ];
}

function savablePlot(name, width, height, ...content) {
  const plot = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": name,
    "font-family": "Helvetica, Arial, sans-serif", "font-size": 13 }, content);
  const save = () => html("a", { download: `${name}.svg`,
    href: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(plot))}` }).click();
  return html("figure", { class: "plot" }, plot, html("button", { onclick: save }, "Save SVG"));
}

const dot = (cx, cy, colour, hint, attributes = {}) =>
  svg("circle", { cx, cy, r: 3, fill: colour, stroke: colour, ...attributes }, svg("title", {}, hint));

/** A dashed line at the reference's own noise, below which errors cannot be measured. */
const floorLine = (d) => svg("path", { d, stroke: grey, "stroke-dasharray": "5 4" });

/** `across` and `up` each have the `key` of a curve's points and a `name`. */
function convergencePlot(results, across, up, floor) {
  const curves = results.map((result) => result.curve.filter((point) => point[across.key] > 0 && point[up.key] > 0));
  const x = logAxis(curves.flat().map((point) => point[across.key]), 62, 548);
  const y = logAxis([floor, ...curves.flat().map((point) => point[up.key])], 340, 10);
  const perRow = results.some((result) => result.name.length > 14) ? 2 : 4;
  const series = results.map((result, i) => {
    const points = curves[i].map((point) => [x.place(point[across.key]), y.place(point[up.key])]);
    const keyX = x.start + ((i % perRow) * (x.end - x.start)) / perRow, keyY = 406 + 20 * Math.floor(i / perRow);
    const stroke = { fill: "none", stroke: result.colour, "stroke-width": 2 };
    return [
      svg("polyline", { points: points.join(" "), ...stroke }),
      curves[i].map((point, j) => dot(...points[j], result.colour,
        `${result.name}: ${up.name} ${scientific(point[up.key])} at ${whole(point.spp)} spp, ${point.seconds.toPrecision(3)} s`)),
      svg("path", { d: `M${keyX} ${keyY}h18`, ...stroke }),
      label(keyX + 24, keyY, shorten(result.name, 34)),
    ];
  });
  const floorMark = floor > 0 ? [floorLine(`M${x.start} ${y.place(floor)}H${x.end}`),
    label(x.start + 8, y.place(floor) - 10, "noise of the reference", { fill: grey, "font-size": 12 })] : null;
  return savablePlot(`${up.key}-${across.key}`, 560, 402 + 20 * Math.ceil(results.length / perRow),
    plotFrame(x, y, across.name, up.name), floorMark, series);
}

function biasPlot(results, floor) {
  const bias = (result) => (result.has_bias ? result.bias : Math.max(result.bias, 0) + result.bias_margin);
  const left = 24 + 7 * Math.min(34, Math.max(...results.map((result) => result.name.length)));
  const x = logAxis([floor, ...results.flatMap((result) => [result.noise, bias(result)])], left, 1100);
  const y = { start: 34 + 34 * results.length, end: 34 };
  const place = (value) => (value > 0 ? x.place(value) : x.start);
  const noiseMark = (at, row, colour, hint) => dot(at, row, colour, hint, { r: 6, fill: "#fff", "stroke-width": 2 });
  const mark = (d) => (at, row, colour, hint) => svg("path", { d: `M${at} ${row}${d}`, fill: colour }, svg("title", {}, hint));
  const biasMark = mark("m-6 -6h12v12h-12z"), boundMark = mark("m0 -6v12l-11 -6z");
  const rows = results.map((result, i) => {
    const row = y.end + 34 * (i + 0.5);
    return [
      label(x.start - 10, row, shorten(result.name, 34), { "text-anchor": "end" }),
      svg("path", { d: `M${place(result.noise)} ${row}H${place(bias(result))}`, stroke: result.colour, "stroke-width": 2, opacity: 0.35 }),
      noiseMark(place(result.noise), row, result.colour, `noise ${scientific(result.noise)}`),
      (result.has_bias ? biasMark : boundMark)(place(bias(result)), row, result.colour, `bias² ${scientific(bias(result))}`),
    ];
  });
  const key = [[noiseMark, "noise", 10], [biasMark, "bias²", 90], [boundMark, "no bias found: upper bound", 176]]
    .map(([draw, text, offset]) => [draw(left + offset, 14, grey, text), label(left + offset + 13, 14, text)]);
  return savablePlot("bias-noise", 1124, y.start + 52, plotFrame(x, y, "share of relMSE", ""),
    floor > 0 ? floorLine(`M${x.place(floor)} ${y.start}V${y.end}`) : null, key, rows);
}
