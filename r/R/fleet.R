# The results of many series as one.

print.apelt_list <- function(x, ...) {
  episodes <- as.data.frame(x)
  cat("Episodes in ", length(unique(episodes$series)), " of ", length(x), " series\n", sep = "")
  show_frame(episodes)
  failed <- length(attr(x, "failures"))
  if (failed > 0) cat(failed, "more could not be analysed; see attr(x, \"failures\").\n")
  invisible(x)
}

as.data.frame.apelt_list <- function(x, row.names = NULL, optional = FALSE, # nolint: object_name_linter.
                                     what = c("episodes", "segments", "rows"), ...) {
  what <- match.arg(what)
  all <- if (what == "rows") fleet_rows(x) else fleet_frames(lapply(x, `[[`, what))
  owners <- rep(seq_along(x), all$counts)
  keys <- attr(x[[1]], "request")$keys
  keys <- lapply(keys[setdiff(names(keys), c("series", names(all$frame)))], `[`, vapply(x, attr, 0, "row")[owners])
  as.data.frame(list2DF(c(list(series = names(x)[owners]), keys, all$frame)), row.names = row.names)
}

fleet_frames <- function(frames) list(frame = stack_frames(frames), counts = vapply(frames, nrow, 0))

# One call for all, since each sends the whole table.
fleet_rows <- function(results) {
  request <- attr(results[[1]], "request")
  reply <- with_rows(native("all-rows", request$options, request$columns))
  counts <- vapply(reply$series, `[[`, 0, "rows")
  own <- match(vapply(results, `[[`, "", "name"), vapply(reply$series, `[[`, "", "name"))
  rows <- sequence(counts[own], cumsum(counts)[own] - counts[own] + 1)
  list(frame = lapply(reply$rows, `[`, rows), counts = counts[own])
}

plot.apelt_list <- function(x, series = NULL, ...) {
  if (is.null(series)) {
    strongest <- vapply(x, function(one) max(0, one$episodes$evidence), 0)
    series <- utils::head(order(strongest, decreasing = TRUE), 5)
  }
  shown <- unclass(x)[series]
  if (anyNA(names(shown))) fail("option", "`series`: there is no series '", series[is.na(names(shown))][1], "'.")
  in_panels(shown, function(one) plot.apelt(one, ylab = one$name, ...))
  invisible(x)
}
