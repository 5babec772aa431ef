# Turns vectors, time series and data frames into columns. What each column means is for the library to find.

as_request <- function(x, options) {
  columns <- columns_of(x)
  keys <- keys_of(x, options[["sample"]])
  if (!is.null(keys)) options$sample <- paste(names(keys), collapse = ",")
  for (role in intersect(c("sample", "group", "position", "weight", "trials", "labels"), names(options))) {
    if (length(options[[role]]) > 1) {
      name <- utils::tail(make.unique(c(vapply(columns, `[[`, "", "name"), role)), 1)
      columns <- c(columns, list(column_of(name, options[[role]])))
      options[[role]] <- name
    }
  }
  vectors <- covariates_of(options[["covariate"]], columns)
  if (length(vectors) > 0) {
    columns <- Filter(function(column) !gives_way(column, names(vectors)), columns)
    columns <- c(columns, unname(Map(column_of, names(vectors), vectors)))
    options[["covariate"]] <- names(vectors)
  }
  list(columns = columns, options = options, keys = keys)
}

# The columns that name the series, as they came. NULL where `sample` has a name for each row.
keys_of <- function(x, sample) {
  if (is.data.frame(x) && is.character(sample) && !anyDuplicated(sample) && all(sample %in% names(x))) {
    as.list(x)[sample]
  }
}

# The covariates that come as vectors, by name. NULL where `given` names columns.
covariates_of <- function(given, columns) {
  if (is.matrix(given)) given <- as.data.frame(given)
  if (!is.list(given)) return(if (length(given) > 1 && !names_columns(given, columns)) list(covariate = given))
  if (is.null(names(given)) && all(lengths(given) == 1)) return(NULL)
  if (length(setdiff(names(given), "")) < length(given)) {
    fail("option", "`covariate`: each vector needs its own name, as in list(temperature = x).")
  }
  as.list(given)
}

# Text is a class for each row only where there is as much of it as there are rows.
names_columns <- function(given, columns) {
  rows <- if (length(columns) > 0) length(columns[[1]]$values) else 0
  is.character(given) && (length(given) != rows || all(given %in% vapply(columns, `[[`, "", "name")))
}

# A fit finds a covariate by its name, so it cannot take another. It replaces a table's column of that name.
gives_way <- function(column, names) {
  held <- names(kinds)[kinds == column$kind]
  if (column$name %in% names && held %in% c("values", "times")) {
    fail("option", "`covariate`: '", column$name, "' is the name of the ", held, "; choose another.")
  }
  column$name %in% names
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
  if (is.logical(cells)) return(new_column(name, "flags", cells))
  if (!is.factor(cells) && is.numeric(unclass(cells))) return(new_column(name, "numbers", cells))
  kind <- if (is.factor(cells)) "classes" else "labels"
  cells <- as.character(cells)
  labels <- unique(cells[!is.na(cells)])
  new_column(name, kind, match(cells, labels) - 1, labels = labels)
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
  if (inherits(like, "Date")) return(as.Date(text))
  text <- sub("Z$", "+0000", sub("([+-]\\d\\d):(\\d\\d)$", "\\1\\2", text))
  as_times(as.double(as.POSIXct(text, tz = "UTC", format = "%Y-%m-%d %H:%M:%OS%z")), like)
}

# A stream keeps only each row's clock, and writes it with the latest offset. So there the zone gives the offset.
read_clocks <- function(text, like) {
  if (inherits(like, "Date")) return(read_times(text, like))
  as.POSIXct(text, tz = c(attr(like, "tzone"), "")[1], format = "%Y-%m-%d %H:%M:%OS")
}
