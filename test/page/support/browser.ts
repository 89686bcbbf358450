/** Starts a headless Chromium: one that is installed, or else the one that ships inside an npm package. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge"];
const WINDOWS_PROGRAMS = [
  ["Google", "Chrome", "Application", "chrome.exe"],
  ["Microsoft", "Edge", "Application", "msedge.exe"],
];
const QUIET_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // No name is looked up, so the browser reaches nothing but the simulator.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

function installedBrowsers() {
  const { PATH = "", PROGRAMFILES, LOCALAPPDATA } = process.env;
  const windowsRoots = [PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA].filter(Boolean);
  return [
    ...PROGRAMS.flatMap((program) => PATH.split(delimiter).map((folder) => join(folder, program))),
    ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...WINDOWS_PROGRAMS.flatMap((program) => windowsRoots.map((root) => join(root, ...program))),
  ].filter((path) => existsSync(path));
}

function launch(options) {
  return chromium.launch({ ...options, args: QUIET_FLAGS });
}

async function unpackBrowser() {
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error(
      "No working Chromium, Chrome or Edge was found. Install one, or set SLIPWATCH_BROWSER to its path.",
    );
  }
  // Told this, the package also unpacks the libraries and fonts that a bare machine lacks, and points to them in the
  // environment as it loads. The environment is put back, so that no other program the tests start loads them.
  const original = { ...process.env };
  process.env.AWS_LAMBDA_JS_RUNTIME = "nodejs20.x";
  try {
    const { default: packaged } = await import("@sparticuz/chromium");
    return { executablePath: await packaged.executablePath(), env: { ...process.env } };
  } finally {
    for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
    Object.assign(process.env, original);
  }
}

let unpacked;

async function launchPackaged() {
  return launch(await (unpacked ??= unpackBrowser()));
}

/** `SLIPWATCH_BROWSER` is the path of a browser to use, or `packaged`. */
export async function launchBrowser() {
  const chosen = process.env.SLIPWATCH_BROWSER;
  if (chosen) return chosen === "packaged" ? launchPackaged() : launch({ executablePath: chosen });
  for (const path of installedBrowsers()) {
    // One may be there in name only, as Ubuntu's stub for the snap is.
    const browser = await launch({ executablePath: path }).catch(() => undefined);
    if (browser) return browser;
  }
  return launchPackaged();
}
