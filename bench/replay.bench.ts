// Times the built `slipwatch replay`, start-up and report included, on modelled traces of two lengths.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { machineFor, SCENARIOS, settingsOf } from "../host-sim/model/scenarios.js";
import { CSV, VCD } from "../test/support/trace-formats.js";

const CLI = join(__dirname, "..", "dist", "host-sim", "cli", "slipwatch.js");
const SCENARIO = "four-targets";
const SHORT_EDGES = 1_000_000;
const LONG_EDGES = 10_000_000;
const LEAST_EDGES_PER_S = 1_000_000;
const STEP_US = 600e6;
const PRINT_USAGE =
  "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

function writeTrace(path, format, edges) {
  const { axis } = machineFor(SCENARIO);
  const file = openSync(path, "w");
  let text = format.head;
  let written = 0;
  const row = format.rowWriter();
  const sink = { edge: (timeUs, levels) => written++ <= edges && (text += row(timeUs, levels)) };
  while (written <= edges) {
    axis.runUntil(axis.nowUs + STEP_US, sink);
    writeSync(file, text);
    text = "";
  }
  closeSync(file);
}

function measure(trace, config) {
  const began = performance.now();
  const args = ["--import", PRINT_USAGE, CLI, "replay", trace, "--config", config, "--json"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { edges, strokes } = JSON.parse(stdout);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr);
  return { edges, strokes: strokes.length, seconds, cpuS: (userCPUTime + systemCPUTime) / 1e6, peakMb: maxRSS / 1024 };
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), "slipwatch-"));
  const [trace, config] = [join(folder, "trace"), join(folder, "axis.json")];
  try {
    writeFileSync(config, JSON.stringify(settingsOf(SCENARIOS[SCENARIO])));
    for (const [name, format] of Object.entries({ CSV, VCD })) {
      const [short, long] = [SHORT_EDGES, LONG_EDGES].map((length) => {
        writeTrace(trace, format, length);
        const result = { ...measure(trace, config), fileMb: statSync(trace).size / 2 ** 20 };
        const { edges, strokes, seconds, cpuS, peakMb, fileMb } = result;
        console.log(
          `${name}: ${edges} edges, ${strokes} strokes, ${fileMb.toFixed(0)} MB file: ${seconds.toFixed(2)} s ` +
            `(${cpuS.toFixed(2)} s of CPU), ` +
            `${(edges / seconds / 1e6).toFixed(1)} million edges/s, peak memory ${peakMb.toFixed(0)} MB`,
        );
        return result;
      });
      const slow = long.edges / long.seconds < LEAST_EDGES_PER_S;
      // Keeping even a third of what was read would show here; the report's strokes come to far less.
      const hoards = long.peakMb - short.peakMb > (long.fileMb - short.fileMb) / 3;
      if (slow) console.log(`MISSED: ${name} is under a million edges a second`);
      if (hoards) console.log(`MISSED: ${name} takes memory in step with the file`);
      if (slow || hoards) process.exitCode = 1;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
