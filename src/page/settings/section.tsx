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
  children(settings: T | null): JSX.Element;
}

/** Renders its children once the device has said what a section holds. */
export function WithSaved<T>({ name, children }: SavedProps<T>): JSX.Element {
  const { data, problem } = useSaved<T>(name);
  return data === undefined ? <p class="empty">{problem ?? "Loading…"}</p> : children(data);
}
