#include "linux-memory.h"

/* A slot is 32 bytes here. Chunks are counted as they are here, with wider headers and items, which errs high. */
#define CHIP_SLOT_BYTES 16
#define CHIP_POINTER_BYTES 4
#define UNTOUCHED 0xa5

static int limit_bytes;

/* A chip keeps its chunks in one block that grows. The separate blocks that Linux would hand out leave gaps. */
void *__wrap_fxAllocateChunks(txMachine *the, txSize size) {
  static _Alignas(16) txByte arena[1 << 20];
  static size_t used;
  if (used + size > sizeof arena) return NULL;
  used += size;
  return arena + used - size;
}

void memory_start_small(txCreation *creation) {
  creation->initialChunkSize = creation->incrementalChunkSize;
  creation->initialHeapCount = creation->incrementalHeapCount;
  creation->staticSize = 0;
}

void memory_watch(txMachine *the, const txCreation *creation) {
  limit_bytes = creation->staticSize;
  memset(the->stackBottom, UNTOUCHED, (the->stack - the->stackBottom) * sizeof(txSlot));
}

static int stack_slots(const txMachine *the) { return the->stackTop - the->stackBottom; }

static int peak_stack_slots(const txMachine *the) {
  const txByte *touched = (const txByte *)the->stackBottom;
  while (*(const uint8_t *)touched == UNTOUCHED) touched++;
  return stack_slots(the) - (touched - (const txByte *)the->stackBottom) / sizeof(txSlot);
}

static int block_bytes(const txMachine *the) {
  return (the->maximumHeapCount + stack_slots(the)) * CHIP_SLOT_BYTES + the->maximumChunksSize;
}

void memory_enforce_limit(txMachine *the) {
  if (limit_bytes && block_bytes(the) > limit_bytes) fxAbort(the, XS_NOT_ENOUGH_MEMORY_EXIT);
}

void memory_print(txMachine *the) {
  const long slots_before = the->currentHeapCount;
  const long chunk_bytes_before = the->currentChunksSize;
  fxCollectGarbage(the);
  const int table_entries = the->keyCount - the->keyOffset + the->nameModulo + the->symbolModulo + the->aliasCount;
  printf("{\"liveSlots\":%ld,\"liveChunkBytes\":%ld,", (long)the->currentHeapCount, (long)the->currentChunksSize);
  printf("\"garbageSlots\":%ld,\"garbageChunkBytes\":%ld,", slots_before - the->currentHeapCount,
         chunk_bytes_before - the->currentChunksSize);
  printf("\"heapSlots\":%ld,\"chunkBytes\":%ld,", (long)the->maximumHeapCount, (long)the->maximumChunksSize);
  printf("\"stackSlots\":%d,\"peakStackSlots\":%d,", stack_slots(the), peak_stack_slots(the));
  printf("\"keys\":%d,\"tableBytes\":%d,", the->keyIndex - the->keyOffset, table_entries * CHIP_POINTER_BYTES);
  printf("\"blockBytes\":%d}\n", block_bytes(the));
}
