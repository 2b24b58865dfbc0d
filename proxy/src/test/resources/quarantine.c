/*
 * A free() for LD_PRELOAD that finds writes to freed memory, even the kernel's, which no sanitizer
 * sees. It fills small blocks with a pattern, keeps them for a while, and then looks at them again.
 */
#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { KEPT = 50000, SMALL = 256, PATTERN = 0xAB };

extern void __libc_free(void *block);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned char *kept[KEPT];
static size_t next, damaged;

static void inspect(const unsigned char *block) {
  for (size_t i = malloc_usable_size((void *) block); i > 0; i--) {
    if (block[i - 1] != PATTERN) {
      damaged++;
      return;
    }
  }
}

void free(void *block) {
  size_t size = malloc_usable_size(block);
  if (block != NULL && size <= SMALL) {
    pthread_mutex_lock(&lock);
    unsigned char *oldest = kept[next];
    inspect(oldest);
    kept[next] = memset(block, PATTERN, size);
    next = (next + 1) % KEPT;
    pthread_mutex_unlock(&lock);
    block = oldest;
  }
  __libc_free(block);
}

__attribute__((destructor)) static void report(void) {
  pthread_mutex_lock(&lock);
  for (size_t i = 0; i < KEPT; i++) {
    inspect(kept[i]);
  }
  size_t found = damaged;
  pthread_mutex_unlock(&lock);
  fprintf(stderr, "blocks written after free: %zu\n", found);
}
