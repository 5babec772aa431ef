# Calls of the verbs that apelt.h describes.

kinds <- c(values = 0L, numbers = 1L, times = 2L, labels = 3L, classes = 4L, flags = 5L)

# Times also keep `like`, an empty vector of their class and zone.
new_column <- function(name, kind, values, offsets = NULL, labels = character(), like = NULL) {
  list(name = name, kind = kinds[[kind]], values = as.double(values), offsets = offsets, labels = labels, like = like)
}

fail <- function(kind, ...) {
  stop(errorCondition(paste0(...), class = c(paste0("apelt_", kind, "_error"), "apelt_error")))
}

warn <- function(messages) {
  for (message in messages) warning(warningCondition(message, class = "apelt_warning"))
}

native <- function(verb, options = list(), columns = list(), role = "analyses") {
  rows <- vapply(columns, function(column) length(column$values), 0)
  if (any(rows != rows[1])) {
    sizes <- sprintf("'%s' has %.0f rows", vapply(columns, `[[`, "", "name"), rows)
    fail("data", sizes[rows != rows[1]][1], ", but ", sizes[1], ".")
  }
  head <- list(
    verb = verb, folder = c(getwd(), "")[1], options = I(spell_options(options)), rows = as.integer(c(rows, 0)[1]),
    columns = lapply(columns, function(column) {
      list(name = column$name, kind = column$kind, offsets = !is.null(column$offsets), labels = I(column$labels))
    })
  )
  numbers <- Filter(Negate(is.null), unlist(lapply(columns, `[`, c("values", "offsets")), recursive = FALSE))
  reply <- ask(worker_of(role), head, numbers)
  if (reply$status != 0) fail(c("option", "data", "file", "memory", "system")[reply$status], reply$texts[1])
  json <- lapply(reply$texts, read_json)
  c(json[[1]], list(documents = json[-1], numbers = reply$numbers))
}

# A field's type must not depend on whether its value happens to be whole.
read_json <- function(text) rapply(jsonlite::parse_json(text), as.double, "integer", how = "replace")

# Names and values in turn, with a name repeated for each element.
spell_options <- function(options) {
  options <- options[!vapply(options, is.null, NA)]
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("option", "options must be named, as in alpha = 0.01.")
  }
  words <- Map(spell, names(options), options)
  as.character(rbind(rep(names(options), lengths(words)), unlist(words, use.names = FALSE)))
}

spell <- function(name, value) {
  if (name %in% c("events", "exclude", "genes", "baf")) return(spell_path(name, value))
  if (is.list(value)) return(unlist(lapply(value, spell, name = name)))
  if (!is.atomic(value) || anyNA(value)) fail("option", "`", name, "`: expected numbers, text, TRUE or FALSE.")
  if (is.logical(value)) return(ifelse(value, "on", "off"))
  if (inherits(value, "difftime")) return(paste0(spell(name, as.double(value, units = "secs")), "s"))
  if (!is.numeric(value)) return(as.character(value))
  short <- sprintf("%.15g", value)
  ifelse(as.double(short) == value, short, sprintf("%.17g", value))
}

spell_path <- function(name, value) {
  path <- unlist(value)
  if (is.data.frame(value) || !is.character(path) || anyNA(path)) {
    fail("option", "`", name, "`: takes the path of a file, so save a table first.")
  }
  path.expand(path)
}
