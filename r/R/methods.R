print.apelt <- function(x, ...) {
  cat(x$name, ": ", attr(x, "tally"), "\n", sep = "")
  show_frame(x$episodes)
  invisible(x)
}

summary.apelt <- function(object, ...) {
  structure(list(result = object), class = "summary.apelt")
}

print.summary.apelt <- function(x, ...) {
  result <- print(x$result)
  show_frame(result$level_shifts, "Level shifts:")
  show_frame(result$outliers, "Outliers:")
  writeLines(c("", strwrap(c(result$summary, result$warnings), exdent = 2)))
  invisible(x)
}

# The generic gives the arguments their names.
as.data.frame.apelt <- function(x, row.names = NULL, optional = FALSE, # nolint: object_name_linter.
                                what = c("episodes", "segments", "rows"), ...) {
  what <- match.arg(what)
  as.data.frame(if (what == "rows") again(x, "rows")$rows else x[[what]], row.names = row.names)
}

as_tibble_of <- function(x, ...) tibble::as_tibble(as.data.frame(x, ...))

as_data_table <- function(x, ...) data.table::as.data.table(as.data.frame(x, ...))

print.apelt_path <- function(x, ...) {
  cat(x$name, ": the episodes at scales ", paste(scales_of(x), collapse = " to "), " of the penalties\n", sep = "")
  show_frame(x$episodes)
  invisible(x)
}

as.data.frame.apelt_path <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint: object_name_linter.
  as.data.frame(x$episodes, row.names = row.names)
}

scales_of <- function(path) c(path$steps[[1]]$min_scale, path$steps[[length(path$steps)]]$max_scale)

show_frame <- function(frame, title = NULL, most = 20) {
  if (nrow(frame) == 0) return()
  shown <- c(
    "series", "group", "row", "first_row", "last_row", "position", "from", "to", "value", "change", "shift", "evidence",
    "score", "probability", "moved", "min_scale", "max_scale"
  )
  table <- utils::head(frame[intersect(shown, names(frame))], most)
  measured <- intersect(c("value", "shift", "evidence", "min_scale", "max_scale"), names(table))
  table[measured] <- lapply(table[measured], function(numbers) vapply(numbers, format, "", digits = 3))
  if ("score" %in% names(table)) table$score <- sprintf("%.2f", table$score)
  # A probability is never shown as certain.
  if ("probability" %in% names(table)) table$probability <- sprintf("%.3f", pmin(table$probability, 0.999))
  writeLines(c("", title))
  print(format(table, scientific = FALSE), row.names = FALSE)
  if (nrow(frame) > most) cat("These are the first ", most, " of ", nrow(frame), ".\n", sep = "")
}
