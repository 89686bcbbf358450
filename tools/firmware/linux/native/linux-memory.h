/* Gives the script the memory it would have on a chip, and counts it in a chip's bytes. */
#pragma once

#include "xsAll.h"

/* Shrinks the heaps to almost nothing, so that they grow only as far as garbage collection cannot avoid. */
void memory_start_small(txCreation *creation);
void memory_watch(txMachine *the, const txCreation *creation);
/* Aborts the script as a chip would if the machine has outgrown its block. */
void memory_enforce_limit(txMachine *the);
/* Collects the garbage and prints the figures as a line of JSON. */
void memory_print(txMachine *the);
