// The form that starts a solve. A file is read as soon as it is given, so that its faults show before anything else.

import { ApiError, download, get, post } from "./api.js";
import { element, partsOf, setChildren } from "./dom.js";
import { addressOf, count } from "./format.js";
import { busyNotice, errorNotice, notice, perform, warningsNotice } from "./notices.js";
import { OBJECTIVES } from "./objectives.js";
import { readingOptions } from "./reading-options.js";

export function showNewSolve(form, signal) {
  const parts = partsOf(form);
  let instance = null;
  let source = null; // What stands for a problem that has no name.
  let latestReading = 0;

  async function read(name, upload, questions = () => null) {
    const reading = ++latestReading;
    parts.submit.disabled = true;
    setChildren(parts.refusal);
    setChildren(parts.reading, busyNotice(`Reading ${name}…`));
    const outcome = await upload().catch((error) => error);
    if (reading !== latestReading) return;
    if (outcome instanceof Error) {
      const wording = { title: `${name} cannot be used yet`, retry: () => read(name, upload, questions) };
      setChildren(parts.reading, errorNotice(outcome, wording), questions(outcome.faults ?? []));
      parts.reading.querySelector("select")?.focus();
    } else {
      [instance, source] = [outcome, name];
      const { warnings } = instance;
      setChildren(
        parts.reading,
        summary(name, instance),
        warningsNotice(warnings, { open: true }),
        questions(warnings),
      );
      parts.submit.disabled = false;
      parts.seconds.focus();
    }
  }

  function readFiles(files, answers = {}) {
    if (!files.length) return;
    const body = new FormData();
    for (const file of files) body.append("file", file);
    read(
      files.map((file) => file.name).join(", "),
      () => checkReadable(files).then(() => post(`instances?${new URLSearchParams(answers)}`, body, signal)),
      (faults) => readingOptions(faults, answers, (given) => readFiles(files, given)),
    );
  }

  async function solve() {
    const options = { time_limit: Number(parts.seconds.value), objective: OBJECTIVES[parts.objective.value] };
    const reference =
      parts.reference.value.trim() || (instance.name ? null : [...source].slice(0, 200).join(""));
    const { id } = await post("solves", { instance_id: instance.id, options, reference }, signal);
    location.hash = addressOf(id);
  }

  setChildren(
    parts.objective,
    Object.keys(OBJECTIVES).map((name) => new Option(name)),
  );
  acceptDrops(parts.dropZone, readFiles, signal);
  parts.choose.onclick = () => parts.files.click();
  parts.files.onchange = () => {
    readFiles([...parts.files.files]);
    parts.files.value = ""; // So that the same file, once mended, can be chosen again.
  };
  parts.example.onclick = () =>
    read("The example", async () => post("instances", await get("examples/busy", signal), signal));
  parts.template.onclick = () =>
    perform(parts.template, parts.refusal, () => download("template.xlsx", "template.xlsx"));
  form.onsubmit = (event) => {
    event.preventDefault();
    perform(parts.submit, parts.refusal, solve);
  };
}

function summary(name, { job_count: jobs, operation_count: operations }) {
  return notice(
    "info",
    element("strong", {}, name),
    ` has ${count(jobs, "lot")} and ${count(operations, "operation")}.`,
  );
}

/** Uploading a folder, or a file saved since it was chosen, fails just as if the service were down. */
async function checkReadable(files) {
  for (const file of files) {
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new ApiError(400, {
          detail: `${file.name} is a folder, or has changed since it was chosen. Choose the file again.`,
        });
      });
  }
}

/** Takes files dropped anywhere on the page, and lights up `zone` meanwhile. */
function acceptDrops(zone, take, signal) {
  addEventListener("dragover", () => zone.classList.add("ready"), { signal });
  for (const type of ["dragleave", "drop"])
    addEventListener(type, () => zone.classList.remove("ready"), { signal });
  addEventListener("drop", (event) => take([...event.dataTransfer.files]), { signal });
}
