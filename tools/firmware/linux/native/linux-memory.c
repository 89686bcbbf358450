#include "linux-memory.h"

/* All three are twice as large here. */
#define CHIP_SLOT_BYTES 16
#define CHIP_POINTER_BYTES 4
#define CHIP_CHUNK_HEADER_BYTES 8
#define SMALL_STEP_BYTES 128
#define UNTOUCHED 0xa5

/* As on a chip, the chunks are in one block that grows. Linux would hand out separate blocks, with gaps. */
static _Alignas(16) txByte arena[1 << 20];
static txByte *const first_chunk = arena + sizeof(txBlock);
static int peak_chunk_bytes;
static int limit_bytes;

/* What a chip saves on the slots or pointers that this slot keeps in a chunk. */
static int saving_on_items(const txSlot *slot) {
  const txByte *items = NULL;
  if (slot->kind == XS_ARRAY_KIND || slot->kind == XS_STACK_KIND) items = (const txByte *)slot->value.array.address;
  if (slot->kind == XS_MAP_KIND || slot->kind == XS_SET_KIND) items = (const txByte *)slot->value.table.address;
  if (items < first_chunk || items >= arena + sizeof arena) return 0;
  return (((const txChunk *)items - 1)->size - sizeof(txChunk)) / 2;
}

/* The live chunks in a chip's bytes. Right only straight after a collection. */
static int live_chunk_bytes(const txMachine *the) {
  int bytes = the->firstBlock->current - first_chunk;
  for (const txByte *at = first_chunk; at < the->firstBlock->current; at = ((const txChunk *)at)->temporary) {
    bytes -= sizeof(txChunk) - CHIP_CHUNK_HEADER_BYTES;
  }
  for (const txSlot *heap = the->firstHeap; heap; heap = heap->next) {
    for (const txSlot *slot = heap + 1; slot < heap->value.reference; slot++) bytes -= saving_on_items(slot);
  }
  return bytes;
}

/* XS asks for more only when a collection has not freed enough, so this sees every new peak. */
void *__wrap_fxAllocateChunks(txMachine *the, txSize size) {
  const int needed = (the->firstBlock ? live_chunk_bytes(the) : 0) + size;
  if (needed > peak_chunk_bytes) peak_chunk_bytes = needed;
  txByte *end = the->firstBlock ? the->firstBlock->limit : arena;
  return end + size <= arena + sizeof arena ? end : NULL;
}

/* Room that was granted for the wider items here could otherwise hide a later peak of strings or buffers. */
static void take_back_surplus(txMachine *the) {
  txBlock *block = the->firstBlock;
  txByte *peak = first_chunk + peak_chunk_bytes;
  block->limit = block->current > peak ? block->current : peak;
  the->maximumChunksSize = block->limit - first_chunk;
}

void memory_start_small(txCreation *creation) {
  creation->initialChunkSize = creation->incrementalChunkSize = SMALL_STEP_BYTES;
  creation->initialHeapCount = creation->incrementalHeapCount = SMALL_STEP_BYTES / CHIP_SLOT_BYTES;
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
  return (the->maximumHeapCount + stack_slots(the)) * CHIP_SLOT_BYTES + peak_chunk_bytes;
}

void memory_enforce_limit(txMachine *the) {
  take_back_surplus(the);
  if (limit_bytes && block_bytes(the) > limit_bytes) fxAbort(the, XS_NOT_ENOUGH_MEMORY_EXIT);
}

void memory_print(txMachine *the) {
  const long slots_before = the->currentHeapCount;
  const long chunk_bytes_before = the->currentChunksSize;
  fxCollectGarbage(the);
  const int table_entries = the->keyCount - the->keyOffset + the->nameModulo + the->symbolModulo + the->aliasCount;
  printf("{\"liveSlots\":%ld,\"liveChunkBytes\":%d,", (long)the->currentHeapCount, live_chunk_bytes(the));
  printf("\"garbageSlots\":%ld,\"garbageChunkBytes\":%ld,", slots_before - the->currentHeapCount,
         chunk_bytes_before - the->currentChunksSize);
  printf("\"heapSlots\":%ld,\"chunkBytes\":%d,", (long)the->maximumHeapCount, peak_chunk_bytes);
  printf("\"stackSlots\":%d,\"peakStackSlots\":%d,", stack_slots(the), peak_stack_slots(the));
  printf("\"keys\":%d,\"tableBytes\":%d,", the->keyIndex - the->keyOffset, table_entries * CHIP_POINTER_BYTES);
  printf("\"blockBytes\":%d}\n", block_bytes(the));
}
