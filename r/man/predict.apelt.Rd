\name{predict.apelt}
\alias{predict.apelt}
\alias{predict.apelt_fit}
\alias{fitted.apelt}
\alias{residuals.apelt}
\title{Each Row's Normal Value, State or Score}
\description{
  \code{fitted} gives each row's normal value, with its level and seasons, and \code{residuals} the value less that.
  \code{predict} judges new rows by what was learned.
}
\usage{
\method{predict}{apelt}(object, newdata = NULL, type = c("expected", "state", "score"), ...)
\method{predict}{apelt_fit}(object, newdata, type = c("expected", "state", "score"), ...)
\method{fitted}{apelt}(object, ...)
\method{residuals}{apelt}(object, ...)
}
\arguments{
  \item{object}{A result of \code{\link{detect}} or \code{\link{fit}}.}
  \item{newdata}{The rows of one series, with their values, as for \code{\link{detect}}.}
  \item{type}{The normal value, the state (\code{"normal"} or \code{"epidemic"}), or the score from 0 to 1.}
  \item{\dots}{Options for \code{newdata}, as for \code{\link{detect}}.}
}
\value{A vector in the data's order, or a matrix with a column for each of a joint series.}
\examples{
set.seed(1)
learned <- fit(rnorm(1000))
table(predict(learned, rnorm(200) + 4 * (1:200 \%in\% 101:120), type = "state"))
}
