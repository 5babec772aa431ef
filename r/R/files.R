read_text <- function(file) {
  if (!utils::file_test("-f", file)) fail("file", "there is no file ", file, ".")
  paste0(readLines(file, warn = FALSE, encoding = "UTF-8"), "\n", collapse = "")
}

# Writes beside the file and renames, so that a failure leaves what was there.
write_whole <- function(bytes, file) {
  force(bytes)
  if (!is.character(file) || length(file) != 1) fail("option", "`file`: expected a file's name.")
  target <- normalizePath(file, mustWork = FALSE)
  packed <- endsWith(file, ".gz")
  draft <- tempfile(".apelt-", dirname(target))
  on.exit(unlink(draft))
  problem <- tryCatch(
    {
      # A pipe or a device must not be replaced, and R cannot tell one from a file.
      if (file.exists(target) && system2("test", c("-f", shQuote(target))) != 0) {
        write_bytes(bytes, target, packed)
      } else {
        if (!dir.exists(dirname(target))) stop("there is no such folder")
        write_bytes(bytes, draft, packed)
        if (!holds_bytes(draft, bytes)) stop("it was cut short")
        if (file.exists(target)) Sys.chmod(draft, file.mode(target), use_umask = FALSE)
        file.rename(draft, target)
      }
      NULL
    },
    warning = conditionMessage, error = conditionMessage
  )
  if (!is.null(problem)) fail("file", "cannot write ", file, ": ", problem, ".")
  invisible(file)
}

write_bytes <- function(bytes, file, packed) {
  connection <- if (packed) gzfile(file, "wb") else file(file, "wb", raw = TRUE)
  on.exit(close(connection))
  writeBin(bytes, connection)
}

# A gzfile closes in silence on a full disk.
holds_bytes <- function(file, bytes) {
  connection <- gzfile(file, "rb")
  on.exit(close(connection))
  identical(readBin(connection, "raw", length(bytes) + 1), bytes)
}
