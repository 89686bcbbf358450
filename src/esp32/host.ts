import { Digest } from "crypt";
import Resource from "Resource";
import type { Crypto, EdgeSink, EdgeSource, Host, Network } from "../ports.js";
import { board } from "./board.js";
import { KeyValueFlash } from "./key-value-flash.js";

/** What the host asks of the parts that are built on it. */
export interface HostQuestions {
  /** How long an input must hold still for the monitor to believe it. */
  settleUs(): number;
  unixS(): number | undefined;
}

class RingEdges implements EdgeSource {
  readonly #settleUs: () => number;

  constructor(settleUs: () => number) {
    this.#settleUs = settleUs;
    board.watchInputs();
  }

  drain(sink: EdgeSink): number {
    return board.drainEdges(sink, this.#settleUs());
  }
}

class ChipCrypto implements Crypto {
  readonly #digest = new Digest("SHA256");

  sha256(bytes: Uint8Array): Uint8Array {
    return new Uint8Array(this.#digest.process(bytes));
  }

  randomBytes(count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    board.fillRandom(bytes);
    return bytes;
  }
}

/** Edges are captured from this call on, however long the rest of the start takes. */
export function createHost(network: Network, { settleUs, unixS }: HostQuestions): Host {
  return {
    edges: new RingEdges(settleUs),
    board: { platform: board.platform(), id: board.boardId(), resetCause: board.resetCause() },
    clock: { uptimeUs: board.uptimeUs, unixS },
    flash: new KeyValueFlash(),
    panel: { write: board.writeOutputs, buttonDown: board.buttonDown },
    network,
    crypto: new ChipCrypto(),
    httpPort: board.httpPort(),
    // A view of the flash, not a copy.
    page: new Uint8Array(new Resource("page.gz")),
  };
}
