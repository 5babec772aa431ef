detect <- function(x, ..., fit = NULL) {
  done <- analyse("detect", x, c(list(...), fit = fit_text(fit)))
  new_result(only(done$series, "detect_all takes them apart, and joint = TRUE takes columns together"), done$request)
}

detect_all <- function(x, ..., fit = NULL) {
  done <- analyse("detect", x, c(list(...), fit = fit_text(fit), failures = TRUE))
  results <- lapply(done$series, new_result, done$request)
  names(results) <- vapply(done$series, `[[`, "", "name")
  failures <- vapply(done$failures, `[[`, "", "message")
  names(failures) <- vapply(done$failures, `[[`, "", "name")
  structure(results, failures = failures, class = c("apelt_list", "list"))
}

penalty_path <- function(x, ..., min_scale = NULL, max_scale = NULL, fit = NULL) {
  done <- analyse("path", x, c(list(...), min_scale = min_scale, max_scale = max_scale, fit = fit_text(fit)))
  series <- only(done$series, "give one of them")
  fields <- series$fields
  like <- find_column(done$request, series$position)$like
  steps <- lapply(fields$steps, function(step) {
    c(plain_fields(step[names(step) != "segments"]), list(segments = as_frame(step$segments, like)))
  })
  episodes <- as_frame(fields$episodes, like, no_episodes(min_scale = double(), max_scale = double()))
  structure(
    list(name = series$name, penalty = unlist(fields$penalty), steps = steps, episodes = episodes),
    class = "apelt_path"
  )
}

analyse <- function(verb, x, options) {
  request <- as_request(x, options)
  reply <- native(verb, request$options, request$columns)
  for (i in seq_along(reply$documents)) reply$series[[i]]$fields <- reply$documents[[i]]$series[[1]]
  for (series in reply$series) {
    warn(sprintf("%s%s", if (length(reply$series) > 1) paste0(series$name, ": ") else "", series$warnings))
  }
  failed <- length(reply$failures)
  if (failed > 0) {
    count <- paste(failed, "of", failed + length(reply$series), "series")
    warn(paste0("Left out ", count, ". The first: ", reply$failures[[1]]$message))
  }
  c(reply, list(request = request))
}

only <- function(series, advice) {
  if (length(series) > 1) {
    names <- paste0("'", series[[1]]$name, "', '", series[[2]]$name, "'")
    fail("data", "the data holds ", length(series), " series, such as ", names, "; ", advice, ".")
  }
  series[[1]]
}

new_result <- function(series, request) {
  fields <- series$fields
  like <- find_column(request, series$position)$like
  segments <- as_frame(fields$segments, like)
  result <- list(
    episodes = episodes_of(segments),
    segments = segments,
    outliers = as_frame(fields$outliers, like, data.frame(row = double(), value = double(), score = double())),
    level_shifts = as_frame(fields$level_shifts, like, data.frame(row = double(), shift = double(), score = double())),
    summary = as.character(series$summary),
    warnings = as.character(series$warnings)
  )
  structure(
    c(result, plain_fields(fields[setdiff(names(fields), c(names(result), "file"))])),
    class = "apelt", request = request, position = series$position, tally = series$tally, row = series$row + 1
  )
}
