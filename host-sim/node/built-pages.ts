/** The pages that `tools/build-page.ts` bundles. */
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";

const runFromSource = __filename.endsWith(".ts");

export const BUILT_PAGES_DIR = path.join(__dirname, "..", "..", runFromSource ? "dist" : ".", "page");
export const DEVICE_PAGE = "index.html.gz";
export const SIM_PANEL = "sim.html";
export const REPORT_PAGE = "report.html";
/** Stands in the report's template where its data goes. */
export const REPORT_SLOT = "@REPORT_DATA@";

function read(name: string): Buffer {
  const file = path.join(BUILT_PAGES_DIR, name);
  if (!existsSync(file)) throw new Error(`${file} is missing. Run "npm run build" to make it.`);
  return readFileSync(file);
}

/** Gzipped, as the device holds it in flash. */
export function devicePage(): Uint8Array {
  return read(DEVICE_PAGE);
}

export function simPanelPage(): string {
  return read(SIM_PANEL).toString();
}

/** A self-contained report of `data`. With every `<` escaped, no text in it can end the element that holds it. */
export function reportPage(data: unknown): string {
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return read(REPORT_PAGE)
    .toString()
    .replace(REPORT_SLOT, () => json);
}
