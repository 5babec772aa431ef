fit <- function(x, ...) {
  new_fit(analyse("fit", x, c(list(...), failures = TRUE))$fit)
}

read_fit <- function(file) {
  new_fit(read_text(file))
}

write_fit <- function(fit, file) {
  write_whole(fit_text(fit), file)
}

print.apelt_fit <- function(x, ...) {
  cat("An Apelt fit of ", paste0("'", utils::head(names(x$arguments), 5), "'", collapse = ", "), sep = "")
  cat(if (length(x$arguments) > 5) paste(" and", length(x$arguments) - 5, "more"), "\n", sep = "")
  invisible(x)
}

new_fit <- function(json) {
  series <- native("read-fit", list(fit = json))$series
  arguments <- lapply(series, function(one) unlist(one$arguments))
  names(arguments) <- vapply(series, `[[`, "", "name")
  structure(list(json = json, arguments = arguments), class = "apelt_fit")
}

fit_text <- function(fit) {
  if (is.null(fit) || inherits(fit, "apelt_fit")) return(fit$json)
  if (!is.character(fit) || length(fit) != 1) fail("option", "`fit`: expected a result of fit(), or a file's name.")
  read_text(fit)
}
