/* Looks host names up on a thread of their own, because getaddrinfo may wait for many seconds. */
#pragma once

#include <stdint.h>

typedef struct NameLookup NameLookup;

typedef enum { LOOKUP_WAITING, LOOKUP_FOUND, LOOKUP_FAILED } LookupState;

/* NULL if memory is short, which the other two take as a failed lookup. */
NameLookup *lookup_start(const char *host);
/* The address is in network byte order. */
LookupState lookup_state(NameLookup *lookup, uint32_t *address);
void lookup_release(NameLookup *lookup);
