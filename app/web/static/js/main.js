// Shows the view that the address names. Leaving a view aborts its signal, which ends its requests and timers.

import { showNewSolve } from "./new-solve.js";
import { showSolveList } from "./solve-list.js";
import { SolveView } from "./solve-view.js";
import { partsOf } from "./dom.js";

const view = document.getElementById("view");
const pageTitle = document.title;
let leaving = new AbortController();

function open(template) {
  view.replaceChildren(document.getElementById(template).content.cloneNode(true));
  return view.firstElementChild;
}

function route() {
  leaving.abort();
  leaving = new AbortController();
  document.title = pageTitle;
  const solveId = location.hash.match(/^#\/solves\/([\w-]+)$/)?.[1];
  if (solveId) {
    new SolveView(open("solve"), solveId, leaving.signal).follow();
  } else {
    const { newSolve, solveList } = partsOf(open("home"));
    showNewSolve(newSolve, leaving.signal);
    showSolveList(solveList, leaving.signal);
  }
  scrollTo(0, 0);
  view.querySelector("h1").focus();
}

addEventListener("hashchange", route);
// A browser would leave the page to show a file that is dropped where nothing takes it.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
route();
