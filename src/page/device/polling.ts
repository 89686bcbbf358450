import { useEffect, useState } from "preact/hooks";
import { requestJson } from "./client.js";

const HIDDEN_SLOWDOWN = 10;
const RETRY_MS = 2000;

export interface Polled<T> {
  /** The latest answer, which stays when a later request fails. Undefined until the first. */
  readonly data?: T;
  readonly receivedAtMs?: number;
  /** Why the latest request failed. */
  readonly problem?: string;
}

const wakers = new Set<() => void>();

/** Reads everything on the page again now. */
export function refreshAll(): void {
  wakers.forEach((wake) => wake());
}

document.addEventListener("visibilitychange", () => document.hidden || refreshAll());

/** How long a poll meant for every `intervalMs` really waits. */
export function pacedMs(intervalMs: number): number {
  return document.hidden ? intervalMs * HIDDEN_SLOWDOWN : intervalMs;
}

/** Reads `path`, and again `intervalMs` after each answer, so that a slow device is never asked faster than it answers. */
export function usePolled<T>(path: string, intervalMs: number): Polled<T> {
  const [latest, setLatest] = useState<Polled<T> & { path: string }>({ path });
  useEffect(() => {
    let timer = 0;
    let state: "waiting" | "reading" | "woken" | "stopped" = "waiting";
    const finish = (waitMs: number, result: Polled<T>): void => {
      if (state === "stopped") return;
      setLatest((old) => ({ ...(old.path === path && old), path, ...result }));
      timer = setTimeout(read, state === "woken" ? 0 : pacedMs(waitMs));
      state = "waiting";
    };
    const read = (): void => {
      clearTimeout(timer);
      state = "reading";
      requestJson<T>(path).then(
        (data) => finish(intervalMs, { data, receivedAtMs: Date.now(), problem: undefined }),
        (error: Error) => finish(RETRY_MS, { problem: error.message }),
      );
    };
    // An answer already on its way may be from before the change that woke us.
    const wake = (): unknown => (state === "waiting" ? read() : (state = "woken"));
    wakers.add(wake);
    read();
    return () => {
      state = "stopped";
      clearTimeout(timer);
      wakers.delete(wake);
    };
  }, [path, intervalMs]);
  return latest.path === path ? latest : {};
}
