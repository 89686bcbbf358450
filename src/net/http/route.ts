/** What a feature hands the HTTP server. A handler that throws an InputError gets a 400 with its sentence. */

export interface Request {
  readonly query: ReadonlyMap<string, string>;
  /** The JSON object sent as the body; empty when there was none or the route takes an upload. */
  readonly body: ReadonlyMap<string, unknown>;
  readonly remoteAddress: string;
}

export interface Response {
  /** 200 unless given. */
  readonly status?: number;
  readonly contentType: string;
  /** Offers the body as a download under this name. */
  readonly fileName?: string;
  /** An iterator is asked for its next piece only when the socket has taken the last, so keep pieces short. */
  readonly body: string | Uint8Array | Iterator<string>;
}

/** Takes a body too large to hold, a piece at a time. Exactly one of `finish` and `abandon` ends it. */
export interface Upload {
  write(bytes: Uint8Array, start: number, end: number): void;
  finish(): Response;
  abandon(): void;
}

interface Address {
  /** GET is open to the local network. Every other method needs the password. */
  readonly method: "GET" | "POST" | "PUT";
  readonly path: string;
}

export interface PlainRoute extends Address {
  handle(request: Request): Response;
}

export interface UploadRoute extends Address {
  readonly maxBytes: number;
  open(request: Request): Upload;
}

export type Route = PlainRoute | UploadRoute;

export function json(value: unknown): Response {
  return { contentType: "application/json", body: JSON.stringify(value) };
}
