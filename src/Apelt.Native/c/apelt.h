/* Apelt from C: finds the episodes in which a series leaves its normal state.
 *
 *     const char *options[] = {"alpha", "0.01", NULL};
 *     apelt_column column = {.name = "value", .kind = APELT_VALUES, .values = values};
 *     apelt_job *job = apelt_start("detect", options, &column, 1, rows);
 *     if (apelt_wait(job, -1) == APELT_OK) puts(apelt_text(job));
 *     apelt_free(job);
 *
 * Jobs run on threads of their own, and any number may run at once. A job belongs to the process that started it,
 * and a forked child may start its own. All text is UTF-8.
 *
 * Options are the command's, with _ for -, as names and values in turn. A switch is "on" or "off". A name is repeated
 * to give a list. The option "fit" is the text of a fit's file, and each "covariate" names a column. Each verb's reply
 * is a JSON object:
 *
 *   detect, path  "series": for each, its "name", the name of its "position" column, the sentences "tally", "summary"
 *                 and "warnings". After the object comes the command's JSON for each series, each behind a byte 0x1E.
 *                 With "failures" on, series that cannot be analysed are listed there, by "name" and "message".
 *   fit           The same object alone, and as "fit" the text of the fit's file.
 *   evaluate      Takes the column of "labels", and gives the fields of apelt evaluate's JSON, and "warnings".
 *   read-fit      Checks "fit". "series": each one's "name" and "arguments".
 *   write         Puts "text" into "file", whole or not at all, and packs it if the name ends in .gz.
 *   rows          Detects the one "series" of that name, and gives its "objective". "columns" has a "name", a "kind"
 *                 (numbers, flags or labels) and "labels" for each column of apelt_numbers. The first, "row", is each
 *                 analysed row's index in the table.
 *   all-rows      The same for all series, one below another. "series": each one's "name", "objective" and "rows".
 *   picture       The same, with what the command would draw of the column that "draw" names. It may change.
 *   watch         Opens a stream with the options of apelt watch, a "series" of the fit, or a "state". With
 *                 "fleet" on, a series that the fit lacks learns by itself. Gives the "watcher", which is the one
 *                 option of the next four.
 *   push, finish  Push takes columns named "values", and any of "times", "weights" and "trials". Both give "events",
 *                 "warnings", and the "rows" so far.
 *   save          Gives the "state".
 *   close         Frees the watcher.
 *   about         "version", "vector_bits" and the names of the "options".
 */
#ifndef APELT_H
#define APELT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  APELT_RUNNING = -1,
  APELT_OK,
  APELT_BAD_OPTION,
  APELT_BAD_DATA,
  APELT_BAD_FILE, /* A fit, a state, or a file that an option names. */
  APELT_NO_MEMORY,
  APELT_FAILED
} apelt_status;

typedef enum {
  APELT_VALUES,  /* The numbers to analyse. Where all columns are such, none is copied. */
  APELT_NUMBERS, /* Numbers whose role is found as in a file: by the options, else by the name. */
  APELT_TIMES,   /* Seconds since 1970. */
  APELT_LABELS,  /* Indexes into the labels, from 0. */
  APELT_CLASSES, /* The same, but a covariate has classes even where the labels are numbers. */
  APELT_FLAGS    /* The numbers 0 and 1, which in a covariate are the classes false and true. */
} apelt_kind;

typedef struct {
  const char *name;
  apelt_kind kind;
  const double *values;      /* One for each row. NaN is missing. */
  const double *offsets;     /* Of times with a zone: each row's clock less UTC, in seconds. Else NULL. */
  const char *const *labels; /* Ends with NULL. */
} apelt_column;

typedef struct apelt_job apelt_job;

/* Starts a job. The options end with NULL. All that the arguments point to must stay as it is until the job has ended
 * or is freed. Without memory this gives NULL, which the functions below take for a job that failed so. */
apelt_job *apelt_start(const char *verb, const char *const *options, const apelt_column *columns, size_t column_count,
                       size_t rows);

/* Waits until the job ends, or for so many milliseconds if they are not negative. */
apelt_status apelt_wait(apelt_job *job, int milliseconds);

/* Of a job that has ended: its reply, or what went wrong. The job owns it. */
const char *apelt_text(const apelt_job *job);

/* Of a job that has ended: the reply's columns, one after another. The job owns them. */
const double *apelt_numbers(const apelt_job *job, size_t *count);

/* Stops the job if it still runs, and frees it. */
void apelt_free(apelt_job *job);

/* Runs the command as the process's main function: it handles signals, and may exit. */
int apelt_main(int argc, char **argv);

#ifdef __cplusplus
}
#endif

#endif
