# What was found about each row. The data is analysed again for it.

fitted.apelt <- function(object, ...) {
  predict.apelt(object)
}

residuals.apelt <- function(object, ...) {
  rows <- again(object, "rows")$rows
  in_data_order(object, rows, "value") - in_data_order(object, rows, "expected")
}

predict.apelt <- function(object, newdata = NULL, type = c("expected", "state", "score"), ...) {
  if (is.null(newdata)) return(in_data_order(object, again(object, "rows")$rows, match.arg(type)))
  request <- attr(object, "request")
  if (!is.null(request$options[["fit"]])) return(predict(new_fit(request$options[["fit"]]), newdata, type, ...))
  predict(new_fit(native("fit", request$options, request$columns)$fit), newdata, type, ...)
}

predict.apelt_fit <- function(object, newdata, type = c("expected", "state", "score"), ...) {
  predict.apelt(detect(newdata, ..., fit = object), type = match.arg(type))
}

# A vector, or a matrix where each column of a joint series has its own.
in_data_order <- function(result, rows, name) {
  found <- as.matrix(rows[if (name %in% names(rows)) name else startsWith(names(rows), paste0(name, "_"))])
  if (ncol(found) == 0) fail("option", "the model '", result$model, "' has no ", name, " values.")
  count <- if (is.null(rows$bucket)) length(attr(result, "request")$columns[[1]]$values) else nrow(rows)
  all <- found[match(seq_len(count), rows$row), , drop = FALSE]
  if (ncol(all) == 1) as.vector(all) else structure(all, dimnames = list(NULL, result$columns))
}

# The reply to a verb that detects again. Its `rows` are in analysed order, and `row` is each one's place in the data.
again <- function(result, verb, ...) {
  request <- attr(result, "request")
  with_rows(native(verb, c(request$options, series = result$name, ...), request$columns))
}

with_rows <- function(reply) {
  columns <- Map(function(column, cells) {
    cells[is.nan(cells)] <- NA
    switch(column$kind, flags = cells == 1, labels = as.character(column$labels)[cells + 1], cells)
  }, reply$columns, reply$numbers)
  names(columns) <- vapply(reply$columns, `[[`, "", "name")
  columns$row <- columns$row + 1
  if (!is.null(columns$bucket)) columns$bucket <- .POSIXct(columns$bucket, "UTC")
  c(reply, list(rows = list2DF(columns)))
}
