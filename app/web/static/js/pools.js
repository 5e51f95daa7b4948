// How hard each pool works from now to the end of the plan, the busiest first.

import { badge, element, linkButton, quiet, table } from "./dom.js";
import { percent } from "./format.js";

export function poolLoads({ pools }, showPool) {
  if (!pools.length) return quiet("This problem has no units.");
  const rows = pools
    .toSorted((a, b) => b.isBottleneck - a.isBottleneck || b.utilization - a.utilization)
    .map((pool) => {
      const usable = pool.busy + pool.setup + pool.idle || 1;
      return [
        [
          linkButton(pool.id, () => showPool(pool)),
          pool.isBottleneck && [" ", badge("bottleneck", "running")],
        ],
        pool.units.length,
        element(
          "div",
          { class: "load" },
          share("busy", pool.busy / usable),
          share("setup", pool.setup / usable),
        ),
        percent(pool.utilization),
        percent(pool.setup / usable),
      ];
    });
  return table(["Pool", "Units", "Load", "Used", "In setup"], rows, ["Units", "Used", "In setup"]);
}

function share(kind, size) {
  const part = element("span", { class: `${kind}-share` });
  part.style.width = percent(size, 1);
  return part;
}
