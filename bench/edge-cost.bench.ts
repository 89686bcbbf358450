// What an edge costs on the XS engine, in metered byte codes and in heap slots.
import { SCENARIOS, settingsOf } from "../host-sim/model/scenarios.js";
import { startXs } from "../test/support/xs.js";
import { recordScenario } from "../test/xs/recorded-edges.js";

const TARGET_UNITS = 300;
const LEARNING_S = 150;
const MEASURED_S = 300;
const TICK_S = 0.01;

const ROWS = [
  ["catalogue example, one target", "healthy", {}],
  ["eight targets, 107 Hz", "healthy", { pulsesPerRev: 8 }],
  ["quadrature", "healthy", { direction: "quadrature" }],
  ["25 toggles an edge", "chatter", {}],
];
/** A stroke's work is fixed, so few edges to share it cost more each. It is shown, but the target is not for it. */
const SHORT_ROW = ["nine-turn strokes, one target", "short-stroke", {}];

async function measure(xs, scenario, changes) {
  const trace = recordScenario(scenario, LEARNING_S + MEASURED_S, { ...settingsOf(SCENARIOS[scenario]), ...changes });
  const edges = trace.timesUs.filter((timeUs) => timeUs > LEARNING_S * 1e6).length;
  await xs.call("load", trace);
  await xs.call("countUntil", LEARNING_S);
  const liveSlots = await xs.liveSlots();
  const { value: strokes, compute, slots } = await xs.call("countUntil", trace.seconds);
  await xs.call("runApp", LEARNING_S, 1);
  const whole = await xs.call("runApp", MEASURED_S, TICK_S);
  return {
    "units an edge": Math.round(compute / edges),
    "edges a stroke": Math.round(edges / strokes),
    "slots a stroke": Math.round((slots - liveSlots) / strokes),
    "counting, units a second": Math.round(compute / MEASURED_S),
    "whole tick, units a second": Math.round(whole.compute / MEASURED_S),
  };
}

/** Two batches from the middle of one stroke, one ten times the other. Any allocation per edge would part them. */
async function slotsPerEdge(xs) {
  const trace = recordScenario("healthy", 6, { ...settingsOf(SCENARIOS.healthy), pulsesPerRev: 8 });
  await xs.call("load", trace);
  await xs.call("countUntil", 2.7);
  const batches = [];
  for (const untilS of [3, 6]) {
    const liveSlots = await xs.liveSlots();
    const { slots } = await xs.call("countUntil", untilS);
    batches.push({ slots: slots - liveSlots, edges: trace.timesUs.filter((timeUs) => timeUs <= untilS * 1e6).length });
  }
  return (batches[1].slots - batches[0].slots) / (batches[1].edges - batches[0].edges);
}

export async function run() {
  const xs = await startXs(require.resolve("./edge-cost.xs.ts"));
  const table = {};
  for (const [label, scenario, changes] of [...ROWS, SHORT_ROW]) table[label] = await measure(xs, scenario, changes);
  const allocated = await slotsPerEdge(xs);
  xs.close();
  console.table(table);
  console.log(`Slots allocated for each edge: ${allocated}`);
  const over = ROWS.map(([label]) => label).filter((label) => table[label]["units an edge"] > TARGET_UNITS);
  if (over.length) console.log(`Over ${TARGET_UNITS} units an edge: ${over.join("; ")}`);
  if (over.length || allocated > 0) process.exitCode = 1;
}
