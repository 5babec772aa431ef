# A watcher for each series of a fleet.

watchers <- function(fit = NULL, ..., learn = NULL, horizon = NULL) {
  new_watchers(c(list(...), fit = fit_text(fit), learn = learn, horizon = horizon, fleet = TRUE), list())
}

new_watchers <- function(options, each) {
  structure(list2env(list(options = options, each = each), parent = emptyenv()), class = "apelt_watchers")
}

print.apelt_watchers <- function(x, ...) {
  cat("Apelt watchers of", format(length(x$each), big.mark = ","), "series\n")
  invisible(x)
}

push_each <- function(fleet, given, sample) {
  if (length(sample) == 1) sample <- rep(sample, length(given$values))
  if (anyNA(sample) || any(vapply(given, length, 0) != length(sample))) {
    fail("data", "`sample` must name the series of each row, and the other arguments must have as many rows.")
  }
  rows <- split(seq_along(sample), as.character(sample))
  stack_events(Map(function(name, own) {
    if (is.null(fleet$each[[name]])) fleet$each[[name]] <- open_watcher(c(fleet$options, series = name))
    push_columns(fleet$each[[name]], lapply(given, `[`, own))
  }, names(rows), rows))
}

stack_events <- function(frames) stack_frames(c(list(no_events()), frames))
