// The page of `kaustik compare`.

// Okabe and Ito's palette for colour-blind readers, with darker hues in place of its yellow.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#88662a", "#555555", "#882255"];

const { results, reference } = data;
results.forEach((result, i) => (result.colour = palette[i % palette.length]));
const splitsBias = results.some((result) => result.noise !== null);

const nameOf = (result) => [html("i", { class: "swatch", style: `background: ${result.colour}` }), result.name];

function figuresTable() {
  const column = (name, key, show, best, hint) => ({ name, value: (row) => row[key], show, best, hint });
  const fixed = (digits) => (value) => value.toFixed(digits);
  const powers = (value) => scientific(value);
  return sortableTable([
    column("Integrator", "name", (_, row) => nameOf(row)),
    column("Time (s)", "seconds", fixed(2), null, "Includes building the accelerator and the integrator's preparation"),
    column("spp", "spp", whole),
    column("relMSE", "relmse", powers, Math.min),
    ...(splitsBias ? [
      column("Noise", "noise", powers, Math.min, "The part of relMSE that changes with the seed"),
      { name: "Bias²", value: (row) => (row.has_bias ? row.bias : 0), hint: "The part of relMSE that does not",
        show: (value) => (value > 0 ? scientific(value) : "not found") }] : []),
    column("Brightness", "brightness", (value) => `${signed(100 * (value - 1), 2)}%`, null, "Mean luminance against the reference"),
    column("FLIP", "flip", fixed(4), Math.min, "HDR-FLIP"),
    column("SSIM", "ssim", fixed(4), Math.max),
    column("PSNR", "psnr", fixed(1), Math.max, "In dB"),
    column("Efficiency", "efficiency", (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 }),
      Math.max, "1 / (relMSE × seconds)"),
  ], results);
}

function pictures() {
  const viewer = new Viewer(data.view);
  const choices = [...results, { ...reference, name: "reference" }]
    .map(({ name, pixels }) => ({ name, picture: viewer.radiance(pixels) }));
  const mapPanes = results.map(() => viewer.pane());
  const scale = html("img", { alt: "Colour scale" }), ticks = html("div"), summary = html("span");
  const mapMenu = menu({ name: "map", "aria-label": "Error map" }, data.maps, 0, (map) => {
    results.forEach((result, i) => viewer.show(mapPanes[i], result.maps[map.key]));
    scale.src = map.scale;
    ticks.replaceChildren(...map.ticks.map((tick) => html("span", {}, tick)));
    summary.textContent = map.summary;
  });
  const figures = results.map((result, i) => viewer.figure(nameOf(result),
    `${whole(result.spp)} spp · relMSE ${scientific(result.relmse ?? 0, 1)}`, choices[i].picture, mapPanes[i]));
  figures.push(viewer.figure("reference", reference.relmse === null ? "noise not known" : `noise ${scientific(reference.relmse, 1)}`,
    choices.at(-1).picture, html("div", { class: "legend" }, mapMenu, scale, ticks, summary)));
  viewer.node.append(viewer.wipe(choices, 0, results.length > 1 ? 1 : results.length), gallery(figures));
  return viewer.node;
}

function convergence() {
  const plots = html("div", { class: "plots" });
  const metrics = [{ key: "relmse", name: "relMSE" }, { key: "rmse", name: "RMSE" }, { key: "mae", name: "MAE" }];
  const axes = [{ key: "seconds", name: "seconds" }, { key: "spp", name: "samples per pixel" }];
  const metricMenu = menu({ name: "metric" }, metrics, 0, (metric) => plots.replaceChildren(
    ...axes.map((axis) => convergencePlot(results, axis, metric, metric.key === "relmse" ? reference.relmse : null))));
  return [
    html("h2", {}, "Convergence"),
    html("div", { class: "toolbar" }, html("label", {}, "Error", metricMenu)),
    plots,
    html("p", { class: "note" }, "With independent samples, the squared error of an unbiased method falls by one decade " +
      "for each decade of time, and with stratified samples faster. A curve levels off at its bias plus the reference's noise."),
  ];
}

function biasAndNoise() {
  return [
    html("h2", {}, "Bias and noise"),
    biasPlot(results, reference.relmse),
    html("p", { class: "note" }, `Each method ran ${data.runs} times, with different seeds and equal samples. Noise is the ` +
      "variance between the runs, and bias the error that they share. " + (reference.relmse === null
      ? "The noise of this reference is not known, so it counts as bias."
      : "The reference's own noise (dashed) has been taken out of the bias.")),
  ];
}

fill(document.body, {}, [
  html("p", { class: "eyebrow" }, "Kaustik · integrator comparison"),
  html("h1", {}, data.title),
  html("p", {}, data.summary),
  html("p", { class: "note" }, reference.summary),
  data.notes.map((note) => html("p", { class: "message" }, note)),
  figuresTable(),
  html("h2", {}, "Images and errors"),
  pictures(),
  convergence(),
  splitsBias ? biasAndNoise() : null,
]);
