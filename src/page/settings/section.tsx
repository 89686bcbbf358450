import type { JSX } from "preact";
import { change } from "../device/access.js";
import { type Polled, usePolled } from "../device/polling.js";

const SECTION_INTERVAL_MS = 60_000;

export function saveSection(name: string, settings: object): Promise<unknown> {
  return change(`/api/settings/${name}`, settings, "PUT");
}

/** Null if nothing has been saved. */
export function useSaved<T>(name: string): Polled<T | null> {
  return usePolled(`/api/settings/${name}`, SECTION_INTERVAL_MS);
}

interface SavedProps<T> {
  name: string;
  /** Shown with the reason if the section cannot be read, as on a host without a radio. */
  wayOut?: JSX.Element;
  children(settings: T | null): JSX.Element;
}

/** Renders its children once the device has said what a section holds. */
export function WithSaved<T>({ name, wayOut, children }: SavedProps<T>): JSX.Element {
  const { data, problem } = useSaved<T>(name);
  if (data !== undefined) return children(data);
  return (
    <p class="empty">
      {problem ?? "Loading…"} {problem && wayOut}
    </p>
  );
}
