/* A file for each key, in the working directory. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "xsmc.h"

#define LONGEST_NVS_KEY 15
#define UNFINISHED "value-being-written"

void xs_linux_storage_read(xsMachine *the) {
  struct stat facts;
  if (stat(xsmcToString(xsArg(0)), &facts) != 0) return;
  xsmcSetArrayBuffer(xsResult, NULL, facts.st_size);
  FILE *file = fopen(xsmcToString(xsArg(0)), "rb");
  if (!file) xsUnknownError("%s", strerror(errno));
  const size_t count = fread(xsmcToArrayBuffer(xsResult), 1, facts.st_size, file);
  fclose(file);
  if (count != (size_t)facts.st_size) xsUnknownError("short read");
}

void xs_linux_storage_write(xsMachine *the) {
  if (strlen(xsmcToString(xsArg(0))) > LONGEST_NVS_KEY) xsUnknownError("key too long");
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(1), &bytes, &count);
  FILE *file = fopen(UNFINISHED, "wb");
  if (!file) xsUnknownError("%s", strerror(errno));
  const size_t written = fwrite(bytes, 1, count, file);
  if (fclose(file) != 0 || written != count || rename(UNFINISHED, xsmcToString(xsArg(0))) != 0) {
    xsUnknownError("%s", strerror(errno));
  }
}

void xs_linux_storage_delete(xsMachine *the) {
  if (remove(xsmcToString(xsArg(0))) != 0 && errno != ENOENT) xsUnknownError("%s", strerror(errno));
}
