// Works a report's controls as a reader would. `report` leaves the verdict in the title.

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];

function expect(condition, what) {
  if (!condition) throw new Error(what);
}

function enter(control, value) {
  control.value = value;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type));
}

function dragBy(node, dx) {
  const { x, y } = node.getBoundingClientRect();
  for (const [type, clientX] of [["pointerdown", x + 16], ["pointermove", x + 16 + dx], ["pointerup", x + 16 + dx]])
    node.dispatchEvent(new PointerEvent(type, { bubbles: true, clientX, clientY: y }));
}

const redOf = (canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0];

/** The reference must be 2 everywhere. */
function checkViewer() {
  const wipe = one(".wipe").getBoundingClientRect();
  dragBy(one(".handle"), wipe.width / 4);
  expect(Math.abs(one(".handle").getBoundingClientRect().x + 16 - wipe.x - 0.75 * wipe.width) < 2, "the slider follows a drag");
  expect(/7[45]/.test(getComputedStyle(one(".over")).clipPath), "the slider wipes");

  enter(one(".wipe .right"), "reference");
  expect(redOf(one(".over canvas")) === 255, "the reference starts white");
  enter(one("[name=exposure]"), -2);
  expect(Math.abs(redOf(one(".over canvas")) - 188) < 8, "two stops down it is 0.5");

  const windows = () => all(".pane").map((pane) => {
    const outer = pane.getBoundingClientRect(), inner = pane.firstChild.getBoundingClientRect();
    return [inner.width / outer.width, (outer.x - inner.x) / inner.width + 1e-6].map((value) => value.toFixed(2)).join();
  });
  enter(one("[name=zoom]"), 2);
  dragBy(one(".gallery .pane"), -one(".gallery .pane").getBoundingClientRect().width / 2);
  expect(windows().every((seen) => seen === "4.00,0.50"), `every pane zooms and pans alike: ${windows()}`);
  one("[name=reset]").click();
  expect(windows().every((seen) => seen === "1.00,0.00") && redOf(one(".over canvas")) === 255, "reset");
}

function checkComparison() {
  checkViewer();
  const names = () => all("tbody td:first-child").map((cell) => cell.textContent).join();
  const heading = all("th").find((cell) => cell.textContent === "relMSE");
  heading.click();
  expect(names() === "path,path:max_bounces=1", "sorting by error");
  heading.click();
  expect(names() === "path:max_bounces=1,path", "sorting the other way");

  const flipMap = one(".gallery .pane img").src;
  enter(one("[name=map]"), "Too dark or too bright");
  expect(one(".gallery .pane img").src !== flipMap, "choosing an error map");
  enter(one("[name=metric]"), "MAE");
  expect(all("polyline").length === 4 && one(".plot").textContent.includes("MAE"), "a curve for each in both plots");
  expect(all("svg").length === 3 && all("svg").every((plot) => !/NaN|Infinity/.test(plot.outerHTML)), "finite plots");
}

function checkSuite() {
  checkViewer();
  expect(one("h2").textContent === "<\/script><b>&", "a name stays text");
}

function report(check) {
  try {
    check();
    document.title = "all well";
  } catch (error) {
    document.title = error.message;
  }
}
