// The page of `kaustik regress`.

function pictures({ view, image, reference, map, map_summary: mapSummary }) {
  const viewer = new Viewer(view);
  const choices = [
    { name: "render", detail: "this run", picture: viewer.radiance(image) },
    { name: "reference", detail: "as stored", picture: viewer.radiance(reference) },
    { name: "difference", detail: mapSummary, picture: map },
  ];
  viewer.node.append(viewer.wipe(choices, 0, 1),
    gallery(choices.map(({ name, detail, picture }) => viewer.figure(name, detail, picture))));
  return viewer.node;
}

const column = (name, key, show) => ({ name, value: (row) => row[key], show });

fill(document.body, {}, [
  html("p", { class: "eyebrow" }, "Kaustik · regression suite"),
  html("h1", {}, data.title),
  html("p", {}, data.summary),
  sortableTable([
    column("Case", "name", (name, row) => (row.failed ? html("a", { href: `#case-${data.cases.indexOf(row)}` }, name) : name)),
    column("Result", "outcome", (outcome, row) => (row.failed ? html("b", { style: "color: var(--bad)" }, outcome) : outcome)),
    column("relMSE", "relmse", (value) => scientific(value)),
    column("p", "p_value", (value) => (value < 0.01 ? scientific(value, 1) : value.toFixed(2))),
    column("Time (s)", "seconds", (value) => value.toFixed(2)),
  ], data.cases),
  data.cases.map((result, i) => result.failed ? [
    html("h2", { id: `case-${i}` }, result.name),
    html(result.outcome === "error" ? "pre" : "p", { class: "message" }, result.message),
    result.pictures ? pictures(result.pictures) : null,
  ] : null),
]);
