// What the firmware uses of Moddable SDK 8.2 that the older typings on npm lack.

/** Binds a function to the C function of that name. The call must be the whole body, passing on its arguments. */
declare function native<Result>(name: string): (this: unknown, ...parameters: unknown[]) => Result;
/** A base class for objects with C state, which the named C function frees. */
declare function Native(destructor: string): new () => object;

/** Memory outside the script's heap, which a typed array can view like an ArrayBuffer. */
declare const HostBuffer: new () => ArrayBuffer;

declare module "crypt" {
  export class Digest {
    constructor(algorithm: "SHA256");
    process(bytes: Uint8Array): ArrayBuffer;
  }
}

declare module "embedded:storage/key-value" {
  export interface Storage {
    read(key: string): ArrayBuffer | undefined;
    write(key: string, bytes: Uint8Array): void;
    delete(key: string): void;
  }
  const keyValue: { open(options: { path: string }): Storage };
  export default keyValue;
}
