/* Chooses an engine for the processor. */
#include <stdlib.h>
#include <string.h>

#include "engine.h"

const char *apelt_level(const char **problem) {
#define LEVEL(name, symbol, test) {name, test},
  const struct {
    const char *name;
    int runs;
  } levels[] = {APELT_LEVELS};
#undef LEVEL
  const char *most = getenv("APELT_CPU"), *best = NULL;
  int limited = most != NULL && *most != '\0', reached = 0, runs = 1;
  for (size_t i = 0; i < sizeof levels / sizeof *levels && !reached; i++) {
    runs = runs && levels[i].runs;
    best = runs ? levels[i].name : best;
    reached = limited && strcmp(most, levels[i].name) == 0;
  }
#define LEVEL(name, symbol, test) " " name
  *problem = best == NULL ? "this processor is too old. It needs one of these levels:" APELT_LEVELS "."
                          : "APELT_CPU must be one of:" APELT_LEVELS ".";
#undef LEVEL
  return limited && !reached ? NULL : best;
}
