// Builds the page from nodes, never from markup, so that names and messages stay text.

const data = JSON.parse(document.getElementById("data").textContent);

/** Attributes named "on..." are listeners. Children may be nested in arrays, and null ones are left out. */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child !== null));
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** A menu of things with a `name`. Calls `choose` at once, and on every change. */
function menu(attributes, items, first, choose) {
  const select = html("select", { ...attributes, onchange: () => choose(items[select.selectedIndex]) },
    items.map((item) => html("option", {}, item.name)));
  select.selectedIndex = first;
  choose(items[first]);
  return select;
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

const whole = (value) => Math.round(value).toLocaleString("en");

const signed = (value, digits) => (value < 0 ? "−" : "+") + Math.abs(value).toFixed(digits);

const superscript = (power) => String(power).replace(/./g, (c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c]));

function scientific(value, digits = 2) {
  if (value === 0) return "0";
  const [mantissa, power] = value.toExponential(digits).split("e");
  return Number(power) === 0 ? mantissa : `${mantissa}×10${superscript(Number(power))}`;
}

/**
 * A table that sorts by the column that is clicked. A column has `name`, `value(row)`, which may be null, and
 * optionally `show(value, row)`, `hint` and `best` (Math.min or Math.max).
 */
function sortableTable(columns, rows) {
  const cell = (column, row) => {
    const value = column.value(row);
    const best = rows.length > 1 && column.best?.(...rows.map(column.value).filter((other) => other !== null));
    return html("td", value === best ? { class: "best" } : {},
      value === null ? "–" : column.show ? column.show(value, row) : value);
  };
  const lines = new Map(rows.map((row) => [row, html("tr", {}, columns.map((column) => cell(column, row)))]));
  const body = html("tbody", {}, [...lines.values()]);
  const sort = (column, heading) => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const order = (a, b) => (a === null) - (b === null) || sign * ((a > b) - (a < b));
    body.append(...[...rows].sort((a, b) => order(column.value(a), column.value(b))).map((row) => lines.get(row)));
  };
  const headings = columns.map((column) =>
    html("th", { title: column.hint ?? "", onclick: (event) => sort(column, event.currentTarget) },
      html("button", {}, column.name)));
  return html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, headings)), body));
}
