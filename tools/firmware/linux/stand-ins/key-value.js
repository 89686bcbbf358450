/* global native */
// The SDK has no key-value store for Linux. This one keeps a file for each key, through native/linux-storage.c.

class Storage {
  read(key) {
    return native("xs_linux_storage_read").call(this, key);
  }

  write(key, bytes) {
    native("xs_linux_storage_write").call(this, key, bytes);
  }

  delete(key) {
    native("xs_linux_storage_delete").call(this, key);
  }
}

export default Object.freeze({ open: () => new Storage() });
