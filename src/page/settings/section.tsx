import type { JSX } from "preact";
import { change } from "../device/access.js";
import { usePolled } from "../device/polling.js";

const SECTION_INTERVAL_MS = 60_000;

export function saveSection(name: string, settings: object): Promise<unknown> {
  return change(`/api/settings/${name}`, settings, "PUT");
}

interface SavedProps<T> {
  name: string;
  /** Given null if nothing has been saved. */
  children(settings: T | null): JSX.Element;
}

/** Renders its children once the device has said what a section holds. */
export function WithSaved<T>({ name, children }: SavedProps<T>): JSX.Element {
  const { data, problem } = usePolled<T | null>(`/api/settings/${name}`, SECTION_INTERVAL_MS);
  return data === undefined ? <p class="empty">{problem ?? "Loading…"}</p> : children(data);
}
