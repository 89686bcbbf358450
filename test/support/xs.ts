// Runs our modules on the real XS engine, as built by @agoric/xsnap. The worker is spoken to directly (netstrings on
// descriptors 3 and 4) because the package's own client would freeze this process's built-ins.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";

const WORKER = join(
  dirname(require.resolve("@agoric/xsnap/package.json")),
  `xsnap-native/xsnap/build/bin/${process.platform === "darwin" ? "mac" : "lin"}/release/xsnap-worker`,
);

// Exports become plain properties of one global, so that a call costs no getter.
function bundle(entry) {
  return buildSync({
    stdin: {
      contents: `import * as all from ${JSON.stringify(entry)}; globalThis.exported = { ...all };`,
      resolveDir: __dirname,
    },
    bundle: true,
    write: false,
    format: "iife",
    platform: "neutral",
    target: "es2022",
    banner: { js: '"use strict";' },
  }).outputFiles[0].text;
}

async function* netstrings(stream) {
  let pending = Buffer.alloc(0);
  for await (const chunk of stream) {
    pending = Buffer.concat([pending, chunk]);
    for (let colon; (colon = pending.indexOf(":")) > 0;) {
      const end = colon + 1 + Number(pending.subarray(0, colon));
      if (pending.length <= end) break;
      yield pending.subarray(colon + 1, end).toString();
      pending = pending.subarray(end + 1);
    }
  }
}

/** Loads the module at `entry`, and all it imports, into a new XS machine. It may name nothing of Node's. */
export async function startXs(entry) {
  const worker = spawn(WORKER, ["slipwatch"], { stdio: ["ignore", "inherit", "inherit", "pipe", "pipe"] });
  await once(worker, "spawn");
  const replies = netstrings(worker.stdio[4]);

  async function evaluate(code) {
    worker.stdio[3].write(`${Buffer.byteLength(code) + 1}:e${code},`);
    const { value: reply, done } = await replies.next();
    if (done) throw new Error("XS aborted: out of memory, out of stack or an unhandled rejection.");
    if (reply[0] === "!") throw new Error(`Uncaught on XS: ${reply.slice(1)}`);
    const split = reply.indexOf("\u0001");
    const { compute, currentHeapCount } = JSON.parse(reply.slice(1, split));
    return { text: reply.slice(split + 1), compute, slots: currentHeapCount };
  }

  await evaluate(bundle(entry));
  return {
    /** Calls an export with JSON arguments. Gives its JSON `value`, the metered `compute`, and heap `slots` in use. */
    async call(name, ...args) {
      const json = `JSON.stringify(exported.${name}(...JSON.parse(${JSON.stringify(JSON.stringify(args))})) ?? null)`;
      const { text, ...meters } = await evaluate(`({ result: new TextEncoder().encode(${json}).buffer })`);
      return { value: JSON.parse(text), ...meters };
    },
    /** Collects garbage, and gives the slots still in use. */
    async liveSlots() {
      return (await evaluate("gc()")).slots;
    },
    close() {
      worker.kill();
    },
  };
}
