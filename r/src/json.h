#include <Rinternals.h>

/* A list of the JSON texts in a reply, each as nested lists, with null as NULL. */
SEXP read_json(const char *text);
