# The colours of the command's own pictures.
episode_colour <- function(is_down) ifelse(is_down, "#0072b2", "#d55e00")

normal_colour <- "#009e73"

plot.apelt <- function(x, column = NULL, xlab = NULL, ylab = NULL, pch = 20, cex = NULL, col = "grey35", ...,
                       episode = NULL, terms = FALSE) {
  picture <- again(x, "picture", draw = column)
  if (terms) {
    draw_terms(x, picture, ...)
  } else if (is.null(column) && length(picture$moved) > 1 && all(graphics::par("mfrow") == 1)) {
    in_panels(picture$moved, function(name) plot.apelt(x, name, xlab, ylab, pch, cex, col, ..., episode = episode))
  } else {
    draw_series(x, picture, rows_around(x, episode, nrow(picture$rows)), xlab, ylab, pch, cex, col, ...)
  }
  invisible(x)
}

in_panels <- function(items, draw) {
  old <- graphics::par(mfrow = c(length(items), 1), mar = c(2.5, 4, 0.5, 1))
  on.exit(graphics::par(old))
  for (item in items) draw(item)
}

rows_around <- function(result, episode, count) {
  if (is.null(episode)) return(seq_len(count))
  if (!isTRUE(episode %in% seq_len(nrow(result$episodes)))) {
    fail("option", "`episode`: expected the number of one of the ", nrow(result$episodes), " episodes.")
  }
  own <- result$episodes[episode, ]
  margin <- max(30, 2 * (own$last_row - own$first_row + 1))
  max(1, own$first_row - margin):min(count, own$last_row + margin)
}

draw_terms <- function(result, picture, ...) {
  if (length(picture$terms) == 0) fail("data", "the normal value is one number, so it has no terms to draw.")
  at <- axis_of(result, picture$rows)$at
  in_panels(seq_along(picture$terms), function(k) {
    term <- picture$terms[[k]]
    shown <- seq_len(min(length(at), 2 * term$cycle + 1))
    values <- picture$rows[[paste0("term", k - 1)]]
    plot(at[shown], values[shown], type = "l", col = normal_colour, xlab = "", ylab = term$name, ...)
  })
}

draw_series <- function(x, picture, shown, xlab, ylab, pch, cex, col, ...) {
  rows <- picture$rows
  starts <- x$segments$first_row[!duplicated(x$segments$group)]
  grouped <- length(starts) > 1
  axis <- if (grouped) list(at = seq_len(nrow(rows)), name = "") else axis_of(x, rows)
  at <- axis$at
  crowding <- min(1.5, max(0.25, sqrt(1000 / length(shown))))

  # The pdf device has no glyphs for these.
  title <- chartr("\u2212\u2081\u2080", "-10", picture$title)
  seen <- rows[shown, intersect(c("height", "lower", "upper"), names(rows))]
  plot(at[range(shown)], range(seen, finite = TRUE), type = "n", xlab = c(xlab, axis$name)[1],
       ylab = c(ylab, title)[1], xaxt = if (grouped) "n" else "s", ...)
  if (!is.null(rows$lower)) draw_band(at, rows$lower, rows$upper)
  if (grouped) draw_groups(c(starts, length(at) + 1) - 0.5, unique(x$segments$group))
  graphics::points(at, rows$height, pch = pch, cex = if (is.null(cex)) 0.45 * crowding else cex, col = col)
  known <- !is.na(rows$normal)
  graphics::lines(at[known], rows$normal[known], col = normal_colour, lwd = max(0.7, crowding))
  graphics::abline(h = unlist(picture$baselines), col = normal_colour, lwd = 1.5)
  graphics::abline(v = at[unlist(picture$shifts) + 1], col = normal_colour, lty = "dashed")
  draw_episodes(as_frame(picture$episodes, NULL), at)
  graphics::points(at[rows$marked], rows$height[rows$marked], pch = 4)
}

plot.apelt_path <- function(x, xlab = "row", ylab = "scale of the penalties", ...) {
  rows <- c(1, max(x$steps[[1]]$segments$last_row))
  plot(rows, scales_of(x), type = "n", log = "y", xlab = xlab, ylab = ylab, ...)
  episodes <- x$episodes
  colours <- episode_colour(episodes$shift < 0)
  graphics::rect(
    episodes$first_row, episodes$min_scale, episodes$last_row, episodes$max_scale,
    col = grDevices::adjustcolor(colours, 0.7), border = colours
  )
  graphics::abline(h = 1, lty = "dashed")
  invisible(x)
}

draw_band <- function(at, lower, upper) {
  known <- which(is.finite(lower + upper))
  faint <- grDevices::adjustcolor(normal_colour, 0.15)
  graphics::polygon(at[c(known, rev(known))], c(lower[known], upper[rev(known)]), col = faint, border = NA)
}

draw_groups <- function(edges, names) {
  if (length(names) > 8) names <- sub("^chr", "", names)
  graphics::abline(v = edges[-c(1, length(edges))], col = "grey85")
  graphics::axis(1, (edges[-1] + edges[-length(edges)]) / 2, names, tick = FALSE, cex.axis = 0.8, gap.axis = 0.2)
}

axis_of <- function(result, rows) {
  column <- find_column(attr(result, "request"), attr(result, "position"))
  at <- column$values[rows$row]
  if (!is.null(column$like)) return(list(at = as_times(at, column$like), name = column$name))
  if (!is.null(rows$clock)) return(list(at = .POSIXct(rows$clock, "UTC"), name = column$name))
  if (identical(column$kind, kinds[["numbers"]])) return(list(at = at, name = column$name))
  list(at = seq_len(nrow(rows)), name = "row")
}

draw_episodes <- function(episodes, at) {
  if (is.null(episodes)) return()
  colours <- episode_colour(episodes$change %in% c("down", "loss"))
  colours[episodes$change %in% "loh"] <- "#cc79a7"
  faint <- grDevices::adjustcolor(colours, 0.2)
  from <- at[episodes$first_row]
  to <- at[episodes$last_row]
  height <- graphics::grconvertY(0:1, "npc")
  graphics::rect(from, height[1], to, height[2], col = faint, border = faint)
  graphics::segments(from, c(episodes$low, episodes$high), to, col = colours, lwd = 3, lend = "butt")
}
