# Turns vectors, time series and data frames into columns. What each column means is for the library to find.

as_request <- function(x, options) {
  columns <- columns_of(x)
  for (role in intersect(c("sample", "group", "position", "weight", "trials"), names(options))) {
    if (length(options[[role]]) > 1) {
      name <- utils::tail(make.unique(c(vapply(columns, `[[`, "", "name"), role)), 1)
      columns <- c(columns, list(column_of(name, options[[role]])))
      options[[role]] <- name
    }
  }
  list(columns = columns, options = options)
}

find_column <- function(request, name) {
  Find(function(column) identical(column$name, name), request$columns)
}

columns_of <- function(x) {
  if (is.data.frame(x)) return(unname(Map(column_of, names(x), x)))
  if (is.character(x) && length(x) == 1) {
    fail("data", "x must hold numbers, not a file's name. Read the file first, as with read.delim or read.csv.")
  }
  if (!(is.numeric(x) || is.logical(x)) || length(dim(x)) > 2) {
    fail("data", "x must be a numeric vector, a matrix, a time series or a data frame, not of class ", class(x)[1], ".")
  }
  times <- times_of(x)
  c(if (!is.null(times)) list(column_of("time", times)), value_columns(x))
}

value_columns <- function(x) {
  if (!is.matrix(x)) return(list(new_column("value", "values", x)))
  names <- if (is.null(colnames(x))) as.character(seq_len(ncol(x))) else colnames(x)
  x <- unclass(x)
  lapply(seq_len(ncol(x)), function(i) new_column(names[i], "values", x[, i]))
}

times_of <- function(x) {
  if (inherits(x, c("ts", "zoo"))) stats::time(x)
}

column_of <- function(name, cells) {
  if (inherits(cells, "POSIXt")) return(time_column(name, as.POSIXct(cells)))
  if (inherits(cells, "Date")) return(new_column(name, "times", unclass(cells) * 86400, like = cells[0]))
  if (inherits(cells, "difftime")) return(new_column(name, "numbers", as.double(cells, units = "secs")))
  if (!is.factor(cells) && (is.numeric(unclass(cells)) || is.logical(cells))) {
    return(new_column(name, "numbers", cells))
  }
  cells <- as.character(cells)
  labels <- unique(cells[!is.na(cells)])
  new_column(name, "labels", match(cells, labels) - 1, labels = labels)
}

# Seasons follow the local clock, so each row's offset from UTC goes with it.
time_column <- function(name, times) {
  local <- as.POSIXlt(times)
  clocks <- unclass(as.Date(local)) * 86400 + local$hour * 3600 + local$min * 60 + local$sec
  new_column(name, "times", times, offsets = round(clocks - as.double(times)), like = times[0])
}

# Seconds as the class that a column of times had.
as_times <- function(seconds, like) {
  if (inherits(like, "Date")) .Date(seconds / 86400) else .POSIXct(seconds, attr(like, "tzone"))
}

# Reads the times of the JSON: 2024-03-01, then any time of day, then any zone.
read_times <- function(text, like) {
  part <- function(pattern) as.double(ifelse(grepl(pattern, text), sub(pattern, "\\1", text), 0))
  clocks <- unclass(as.Date(substr(text, 1, 10))) * 86400 +
    part("^.{11}(\\d\\d).*") * 3600 + part("^.{14}(\\d\\d).*") * 60 + part("^.{16}:([0-9.]+).*")
  offsets <- (part(".*[+-](\\d\\d):\\d\\d$") * 3600 + part(".*[+-]\\d\\d:(\\d\\d)$") * 60) *
    ifelse(grepl("-\\d\\d:\\d\\d$", text), -1, 1)
  as_times(clocks - offsets, like)
}

# A stream keeps only each row's clock, and writes it with the latest offset. So there the zone gives the offset.
read_clocks <- function(text, like) {
  if (inherits(like, "Date")) return(read_times(text, like))
  as.POSIXct(text, tz = c(attr(like, "tzone"), "")[1], format = "%Y-%m-%d %H:%M:%OS")
}
