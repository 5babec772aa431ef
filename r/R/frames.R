# Turns the objects of the command's JSON into data frames, with rows 1-based and inclusive.

# Every field becomes a column, those of later releases too. `empty` has the columns of a frame with no rows.
as_frame <- function(records, like, empty, read = read_times) {
  if (length(records) == 0) return(empty)
  columns <- as_columns(records)
  for (name in intersect(c("from", "to", "position"), names(columns))) {
    if (!is.null(like) && is.character(columns[[name]])) columns[[name]] <- read(columns[[name]], like)
  }
  list2DF(columns)
}

as_columns <- function(records) {
  names <- unique(unlist(lapply(records, names)))
  do.call(c, lapply(names, function(name) field_columns(name, lapply(records, `[[`, name))))
}

field_columns <- function(name, cells) {
  nested <- Filter(is.list, cells)
  if (length(nested) == 0) {
    cells[lengths(cells) == 0] <- NA
    return(counted_from_one(name, unlist(cells)))
  }
  if (all(vapply(nested, function(cell) is.null(names(cell)), NA)) && name != "parameters") {
    return(structure(list(I(lapply(cells, unlist))), names = name))
  }
  inner <- as_columns(cells)
  if (name == "parameters") return(inner)
  names(inner) <- switch(name,
    start_interval = c("first_row_min", "first_row_max"),
    end_interval = c("last_row_min", "last_row_max"),
    paste(name, names(inner), sep = "_")
  )
  inner
}

counted_from_one <- function(name, values) {
  switch(name,
    start = list(first_row = values + 1),
    end = list(last_row = values),
    index = ,
    row = list(row = values + 1),
    structure(list(values), names = name)
  )
}

no_episodes <- function(...) {
  data.frame(first_row = double(), last_row = double(), n = double(), shift = double(), evidence = double(), ...)
}

segment_frame <- function(records, like) {
  as_frame(records, like, no_episodes(state = character(), change = character()))
}

is_episode <- function(segment) segment$state == "epidemic"

# The rest of a series' fields, with arrays as vectors.
plain_fields <- function(fields) lapply(fields, function(field) if (is.list(field)) unlist(field) else field)
