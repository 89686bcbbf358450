/** Buttons that do something slow, and the line that says how it went. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

const TOAST_MS = 6000;

/** The user backed out. It ends an action and is not reported. */
export class Cancelled extends Error {}

// It is there from the start, because a screen reader announces only changes to a region it already knows.
const toastRegion = document.body.appendChild(document.createElement("div"));
toastRegion.className = "toast";
toastRegion.setAttribute("role", "status");
let toastTimer = 0;

export function toast(text: string): void {
  toastRegion.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (toastRegion.textContent = ""), TOAST_MS);
}

export function reportFailure(error: Error): void {
  if (!(error instanceof Cancelled)) toast(error.message);
}

interface ActionButtonProps {
  run(): Promise<unknown>;
  class?: string;
  /** For a screen reader, where the text alone does not say what the button acts on. */
  label?: string;
  children: ComponentChildren;
}

export function ActionButton({ run, label, ...rest }: ActionButtonProps): JSX.Element {
  const [busy, setBusy] = useState(false);
  const start = async (): Promise<void> => {
    if (busy) return;
    setBusy(true);
    await run().catch(reportFailure);
    setBusy(false);
  };
  // A disabled button would lose the keyboard's focus.
  return <button type="button" aria-label={label} aria-disabled={busy} onClick={start} {...rest} />;
}
