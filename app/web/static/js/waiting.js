// Why a solve waits, where that is more than its place in line.

import { notice } from "./notices.js";

const NOTICES = {
  no_worker: [
    "warning",
    "No worker is running, so nothing is being solved. This solve is kept, and goes on once one starts. " +
      "Tell whoever runs the service.",
  ],
  worker_starting: ["info", "A worker is starting. This solve goes on by itself in a moment."],
  engine_compiling: [
    "info",
    "The engine is being compiled, as it is once after each installation. This solve then goes on by itself.",
  ],
};

export function waitingNotice({ waiting }) {
  return waiting in NOTICES ? notice(...NOTICES[waiting]) : null;
}
