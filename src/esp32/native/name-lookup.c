#include "name-lookup.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "socket-api.h"

/* The broker and the time server, each with an abandoned lookup that has yet to time out. */
#define MOST_THREADS 4

struct NameLookup {
  LookupState state;
  uint32_t address;
  /* The caller, and the thread while it runs. The last to let go frees the lookup. */
  int holders;
  char host[];
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int threads;

static bool resolve(const char *host, uint32_t *address) {
  if (LOOPBACK_ONLY && strcmp(host, "localhost") != 0) return false;
  const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
  struct addrinfo *found = NULL;
  if (BSD(getaddrinfo)(host, NULL, &hints, &found) != 0 || !found) return false;
  *address = ((const struct sockaddr_in *)found->ai_addr)->sin_addr.s_addr;
  BSD(freeaddrinfo)(found);
  return true;
}

static void *look_up(void *argument) {
  NameLookup *lookup = argument;
  uint32_t address = 0;
  const bool found = resolve(lookup->host, &address);
  pthread_mutex_lock(&mutex);
  lookup->address = address;
  lookup->state = found ? LOOKUP_FOUND : LOOKUP_FAILED;
  threads--;
  pthread_mutex_unlock(&mutex);
  lookup_release(lookup);
  return NULL;
}

NameLookup *lookup_start(const char *host) {
  NameLookup *lookup = malloc(sizeof *lookup + strlen(host) + 1);
  if (!lookup) return NULL;
  strcpy(lookup->host, host);
  lookup->holders = 1;
  if (BSD(inet_pton)(AF_INET, host, &lookup->address) == 1) {
    lookup->state = LOOKUP_FOUND;
    return lookup;
  }

  lookup->state = LOOKUP_WAITING;
  pthread_t thread;
  pthread_mutex_lock(&mutex);
  if (threads < MOST_THREADS && pthread_create(&thread, NULL, look_up, lookup) == 0) {
    pthread_detach(thread);
    threads++;
    lookup->holders++;
  } else {
    lookup->state = LOOKUP_FAILED;
  }
  pthread_mutex_unlock(&mutex);
  return lookup;
}

LookupState lookup_state(NameLookup *lookup, uint32_t *address) {
  if (!lookup) return LOOKUP_FAILED;
  pthread_mutex_lock(&mutex);
  const LookupState state = lookup->state;
  *address = lookup->address;
  pthread_mutex_unlock(&mutex);
  return state;
}

void lookup_release(NameLookup *lookup) {
  if (!lookup) return;
  pthread_mutex_lock(&mutex);
  const bool last = --lookup->holders == 0;
  pthread_mutex_unlock(&mutex);
  if (last) free(lookup);
}
