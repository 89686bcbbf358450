import { render } from "preact";
import type { Status } from "../status.js";

async function showStatus(): Promise<void> {
  const status = (await (await fetch("/api/status")).json()) as Status;
  render(
    <main>
      <h1>{status.summary}</h1>
      <p>{status.action}</p>
    </main>,
    document.body,
  );
  setTimeout(showStatus, 1000);
}

void showStatus();
