watcher <- function(fit = NULL, ..., series = NULL, learn = NULL, horizon = NULL) {
  open_watcher(c(list(...), fit = fit_text(fit), series = series, learn = learn, horizon = horizon))
}

push <- function(watcher, values, times = NULL, weights = NULL, trials = NULL, sample = NULL) {
  if (!(is.numeric(values) || is.logical(values))) fail("data", "values must be numbers.")
  if (is.null(times)) times <- times_of(values)
  if (length(trials) == 1) trials <- rep(trials, length(values))
  given <- Filter(Negate(is.null), list(values = values, times = times, weights = weights, trials = trials))
  if (inherits(watcher, "apelt_watchers")) return(push_each(watcher, given, sample))
  if (!is.null(sample)) fail("option", "`sample` is for watchers(), which follows many series.")
  push_columns(watcher, given)
}

push_columns <- function(watcher, given) advance(watcher, "push", unname(Map(column_of, names(given), given)))

finish <- function(watcher) {
  if (inherits(watcher, "apelt_watchers")) return(stack_events(lapply(watcher$each, finish)))
  advance(watcher, "finish", list())
}

write_watcher <- function(watcher, file) {
  write_whole(rawToChar(serialize(store(watcher), NULL, ascii = TRUE)), file)
}

read_watcher <- function(file) {
  require_file(file)
  restore(tryCatch(readRDS(file), error = function(problem) NULL), file)
}

store <- function(watcher) {
  if (inherits(watcher, "apelt_watchers")) return(list(options = watcher$options, each = lapply(watcher$each, store)))
  list(state = stream_call("save", name_of(watcher))$state, rows = watcher$rows, like = watcher$like)
}

restore <- function(stored, file) {
  if (is.list(stored) && is.list(stored$each)) return(new_watchers(stored$options, lapply(stored$each, restore, file)))
  if (!is.list(stored) || !is.character(stored$state)) fail("file", file, " was not written by write_watcher.")
  watcher <- open_watcher(list(state = stored$state))
  watcher$rows <- stored$rows
  watcher$like <- stored$like
  watcher
}

print.apelt_watcher <- function(x, ...) {
  cat("An Apelt watcher after", format(x$rows, big.mark = ",", scientific = FALSE), "rows\n")
  invisible(x)
}

open_watcher <- function(options) {
  fields <- list(id = stream_call("watch", options)$watcher, rows = 0)
  watcher <- list2env(fields, parent = emptyenv())
  reg.finalizer(watcher, close_watcher)
  structure(watcher, class = "apelt_watcher")
}

# The collector may run in the middle of a call, so the next one frees the watchers that are gone.
unused <- new.env(parent = emptyenv())

close_watcher <- function(watcher) assign(watcher$id, TRUE, unused)

# Watchers have a worker to themselves, which no interrupt stops.
stream_call <- function(verb, options, columns = list()) {
  suspendInterrupts({
    gone <- ls(unused)
    rm(list = gone, envir = unused)
    for (id in gone) native("close", list(watcher = id), role = "streams")
    native(verb, options, columns, role = "streams")
  })
}

name_of <- function(watcher) {
  if (!inherits(watcher, "apelt_watcher")) fail("option", "expected a result of watcher().")
  list(watcher = watcher$id)
}

advance <- function(watcher, verb, columns) {
  reply <- stream_call(verb, name_of(watcher), columns)
  watcher$rows <- reply$rows
  if (is.null(watcher$like)) watcher$like <- find_column(list(columns = columns), "times")$like
  warn(reply$warnings)
  as_frame(reply$events, watcher$like, no_events(), read_clocks)
}

no_events <- function() {
  data.frame(event = character(), series = character(), id = character(), row = double(), no_episodes())
}
