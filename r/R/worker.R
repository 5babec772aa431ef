# The process that does the work. Worker.cs, among the C# sources, describes its requests and replies.

# By role and process, since a fork must not use its parent's. One ends when its input closes, and so with R.
workers <- new.env(parent = emptyenv())

.onLoad <- function(...) { # nolint: object_name_linter.
  # Otherwise processx keeps the package parallel from learning that its forks have ended.
  if (!nzchar(Sys.getenv("PROCESSX_NOTIFY_OLD_SIGCHLD"))) Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
}

worker_of <- function(role) {
  key <- paste(role, Sys.getpid())
  if (is.null(workers[[key]]) || !workers[[key]]$is_alive()) {
    name <- if (.Platform$OS.type == "windows") "apelt.exe" else "apelt"
    workers[[key]] <- processx::process$new(
      system.file("native", name, package = "apelt", mustWork = TRUE), "worker",
      stdin = "|", stdout = "|", stderr = "", cleanup = FALSE, windows_hide_window = TRUE, encoding = "UTF-8"
    )
  }
  workers[[key]]
}

# The call and its answer pass through a file, since the pipes of processx carry text. An interrupt stops the worker.
ask <- function(worker, head, numbers) {
  file <- tempfile("apelt", tempdir(check = TRUE))
  answered <- FALSE
  on.exit({
    if (!answered) worker$kill()
    unlink(file)
  })
  tryCatch(write_call(file, head, numbers), warning = function(problem) {
    fail("file", "cannot write the temporary file ", file, ": ", conditionMessage(problem), ".")
  })
  worker$write_input(charToRaw(paste0(enc2utf8(file), "\n")))
  while (!answered && worker$is_incomplete_output()) {
    processx::poll(list(worker$get_output_connection()), -1)
    answered <- length(worker$read_output_lines()) > 0
  }
  if (!answered) {
    fail("system", "Apelt's worker process ended, perhaps for lack of memory. The next call starts another.")
  }
  read_answer(file)
}

write_call <- function(file, head, numbers) {
  connection <- file(file, "wb")
  on.exit(close(connection))
  writeLines(enc2utf8(jsonlite::toJSON(head, auto_unbox = TRUE)), connection, useBytes = TRUE)
  for (column in numbers) writeBin(column, connection)
}

read_answer <- function(file) {
  connection <- file(file, "rb")
  on.exit(close(connection))
  head <- jsonlite::parse_json(readLines(connection, 1))
  texts <- vapply(head$texts, function(size) rawToChar(readBin(connection, "raw", size)), "")
  Encoding(texts) <- "UTF-8"
  numbers <- Map(function(size, rows) unpack(readBin(connection, "double", size), rows), head$numbers, head$rows)
  list(status = head$status, texts = texts, numbers = numbers)
}

# Fewer numbers than rows are the value and the length of each run.
unpack <- function(numbers, rows) {
  if (length(numbers) == rows) numbers else rep(numbers[c(TRUE, FALSE)], numbers[c(FALSE, TRUE)])
}
