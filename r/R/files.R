require_file <- function(file) {
  if (!utils::file_test("-f", file)) fail("file", "there is no file ", file, ".")
}

read_text <- function(file) {
  require_file(file)
  paste0(readLines(file, warn = FALSE, encoding = "UTF-8"), "\n", collapse = "")
}

# A failure leaves what was there.
write_whole <- function(text, file) {
  if (!is.character(file) || length(file) != 1) fail("option", "`file`: expected a file's name.")
  native("write", list(file = path.expand(file), text = text))
  invisible(file)
}
