import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder that lasts as long as the `describe` block that asks for it. */
export function scratchFolder() {
  let folder = "";
  before(() => (folder = mkdtempSync(join(tmpdir(), "slipwatch-"))));
  after(() => rmSync(folder, { recursive: true, force: true }));
  const path = (...names) => join(folder, ...names);
  const write = (name, contents, options?) => {
    writeFileSync(path(name), contents, options);
    return path(name);
  };
  return { path, write };
}
