/** Counts the page erases that ESP-IDF 6.0's NVS would make: its way of placing blobs and of collecting garbage. */

const PAGE_BYTES = 4096;
const ENTRY_BYTES = 32;
export const PAGE_ENTRIES = 126;
/** A blob that does not fit is not begun in a page with less room than this. */
const LEAST_FIRST_CHUNK_BYTES = ((PAGE_ENTRIES - 1) * ENTRY_BYTES) / 10;

interface Page {
  erases: number;
  /** Entries written since the last erase, live or not. */
  filled: number;
  live: number;
  items: Item[];
}

interface Item {
  page: Page;
  /** 0 once erased. */
  entries: number;
}

export class NvsModel {
  readonly pages: Page[];
  /** Oldest first. The last is the one being written. */
  readonly #inUse: Page[] = [];
  readonly #free: Page[];
  readonly #items = new Map<string, Item[]>();

  constructor(partitionBytes: number) {
    this.pages = Array.from({ length: partitionBytes / PAGE_BYTES }, () => ({
      erases: 0,
      filled: 0,
      live: 0,
      items: [],
    }));
    this.#free = [...this.pages];
    this.#nextPage();
    // The namespace's own entry.
    this.#put(1);
  }

  get liveEntries() {
    return this.pages.reduce((sum, page) => sum + page.live, 0);
  }

  /** One page always stays empty, for garbage collection to copy into. */
  get usableEntries() {
    return (this.pages.length - 1) * PAGE_ENTRIES;
  }

  /** The chunks, then the index; only then is the old value erased. */
  write(key: string, bytes: number) {
    while (this.#roomBytes < Math.min(bytes, LEAST_FIRST_CHUNK_BYTES)) {
      const before = this.#roomBytes;
      this.#nextPage();
      if (this.#roomBytes === before) throw new Error("NVS is full");
    }
    const items: Item[] = [];
    for (let left = bytes; left > 0;) {
      const room = this.#roomBytes;
      if (room === 0) throw new Error("NVS is full");
      const chunk = Math.min(left, room);
      left -= chunk;
      items.push(this.#put(1 + Math.ceil(chunk / ENTRY_BYTES)));
      if (left > 0 || room - chunk < ENTRY_BYTES) this.#nextPage();
    }
    items.push(this.#put(1));
    this.remove(key);
    this.#items.set(key, items);
  }

  remove(key: string) {
    for (const item of this.#items.get(key) ?? []) {
      item.page.live -= item.entries;
      item.entries = 0;
    }
  }

  get #current() {
    return this.#inUse[this.#inUse.length - 1];
  }

  get #roomBytes() {
    return Math.max(0, PAGE_ENTRIES - this.#current.filled - 1) * ENTRY_BYTES;
  }

  #put(entries: number) {
    const item = { page: this.#current, entries };
    item.page.filled += entries;
    item.page.live += entries;
    item.page.items.push(item);
    return item;
  }

  /** On taking the last free page, NVS empties into it the oldest of the pages with the fewest live entries. */
  #nextPage() {
    const fresh = this.#free.shift() as Page;
    if (this.#free.length === 0) this.#free.push(this.#emptyInto(fresh));
    this.#inUse.push(fresh);
  }

  #emptyInto(fresh: Page) {
    const emptiest = this.#inUse.reduce((best, page) => (page.live < best.live ? page : best));
    if (emptiest.live === PAGE_ENTRIES) throw new Error("NVS is full");
    this.#inUse.splice(this.#inUse.indexOf(emptiest), 1);
    fresh.items = emptiest.items.filter((item) => item.entries > 0);
    for (const item of fresh.items) item.page = fresh;
    fresh.filled = fresh.live = emptiest.live;
    emptiest.items = [];
    emptiest.filled = emptiest.live = 0;
    emptiest.erases++;
    return emptiest;
  }
}
