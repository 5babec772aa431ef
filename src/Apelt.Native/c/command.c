/* The command as one file. Every level's engine is linked in, and only the chosen one's runtime starts. */
#include <stdio.h>
#include <string.h>

#include "engine.h"

#define LEVEL(name, symbol, test) int apelt_main_##symbol(int, char **);
APELT_LEVELS
#undef LEVEL

int main(int argc, char **argv) {
  const char *problem, *level = apelt_level(&problem);
#define LEVEL(name, symbol, test) \
  if (level != NULL && strcmp(level, name) == 0) return apelt_main_##symbol(argc, argv);
  APELT_LEVELS
  fprintf(stderr, "error: %s\n", problem);
  return 1;
}
