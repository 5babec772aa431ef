#include <Rinternals.h>

/* The library's own JSON as nested lists, with null as NULL. */
SEXP read_json(const char *text);
