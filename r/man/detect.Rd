\name{detect}
\alias{detect}
\alias{detect_all}
\alias{apelt}
\title{Find the Episodes of a Series}
\description{
  \code{detect} finds the episodes in which one series leaves its normal state. \code{detect_all} does so for each
  series in a table, on all cores.
}
\usage{
detect(x, ..., fit = NULL)
detect_all(x, ..., fit = NULL)
}
\arguments{
  \item{x}{A numeric vector or matrix, a time series, or a data frame. \code{NA} is a missing value. A data frame is read
    as the command \command{apelt} reads a file, so times, chromosomes and values are found where they are evident.}
  \item{\dots}{Options, by name. See below.}
  \item{fit}{A result of \code{\link{fit}}, or its file. Nothing is then estimated, and the rows are judged by it.}
}
\section{Options}{
  They are those of \command{apelt detect}, with \code{_} for \code{-}, and \code{TRUE} for a switch. The commonest are:
  \describe{
    \item{\code{alpha}}{The chance of any false episode in a quiet series; 0.05 by default.}
    \item{\code{fdr}}{Instead, the expected share of false episodes among those reported.}
    \item{\code{min_shift}, \code{min_length}, \code{max_length}}{Limits on an episode's size and rows.}
    \item{\code{min_score}}{The least score, from 0 to 1, of a finding that is reported; 0.5 by default.}
    \item{\code{direction}}{\code{"up"}, \code{"down"} or \code{"both"}.}
    \item{\code{model}}{What an episode changes, such as \code{"mean"}, \code{"variance"}, \code{"poisson"} or
      \code{"pvalue"}.}
    \item{\code{preset}}{\code{"cnv"} for copy-number log ratios, or \code{"paper"} for the method as published.}
    \item{\code{baseline}, \code{sigma}}{The normal level and the noise, where they are known.}
    \item{\code{transform}}{\code{"diff"}, \code{"log"} or \code{"log-return"}.}
    \item{\code{period}}{A season, such as 12, \code{"day"} or a \code{difftime}. By default seasons are found.}
    \item{\code{column}}{The value columns of a data frame; \code{"*"} is a wildcard.}
    \item{\code{group}, \code{position}, \code{sample}, \code{weight}, \code{trials}}{A column's name, or a vector with
      an element for each row. No episode crosses groups, such as chromosomes. Each sample is a series,
      and several columns may name it together.}
    \item{\code{covariate}}{What explains part of the normal value: the names of columns, a vector with an element for
      each row, or a named list, data frame or matrix of such vectors. Numbers have a smooth effect. Text, logicals and
      factors make classes. A fit finds its covariates again by their names.}
    \item{\code{events}, \code{holidays}, \code{exclude}}{A file of known events as \code{name,start,end}, a country's
      code such as \code{"DE"}, and a file of spans to leave out.}
    \item{\code{every}, \code{aggregate}}{Put the rows of a raw log into buckets first, as in \code{every = "1h"}.}
    \item{\code{joint}}{The columns are one multivariate series. With \code{subsets = TRUE}, an episode changes
      only some of them.}
    \item{\code{across}}{The column that names the hosts of a long table, to ask which of them moved together.}
    \item{\code{panel}, \code{baf}, \code{purity}}{For copy number: the columns of normal samples, that of the B
      allele fractions, and the share of cells that carry the changes.}
    \item{\code{sign}}{The column with the sign of each p-value's effect.}
    \item{\code{zone}}{The IANA zone whose clock the seasons follow, if not that of the times.}
    \item{\code{threads}}{The most cores to use.}
  }
}
\value{
  \code{detect} gives a list of class \code{"apelt"}, and \code{detect_all} a named list of those, which
  \code{as.data.frame} makes one table with a column \code{series}. Rows are 1-based, inclusive,
  and in analysed order: by group, then by position.
  \item{episodes}{A data frame with \code{first_row}, \code{last_row}, \code{shift} and \code{evidence}, and where they
    apply \code{group}, the positions \code{from} and \code{to}, \code{change} and more. \code{score}, from 0 to 1, is
    how much an episode looks like an incident. \code{excess} is the sum of its values less their normal values, with a
    95\% interval from \code{excess_min} to \code{excess_max}.}
  \item{segments}{The same with the normal segments.}
  \item{outliers, level_shifts}{Data frames with a \code{row}, and where it applies a \code{score}.}
  \item{summary, warnings}{Sentences on what was chosen, and on what deserves a look.}
  \item{baseline, sigma, penalty}{What was estimated. The other fields of the command's JSON are there too.}

  A series that \code{detect_all} cannot analyse is left out, with a warning. The attribute \code{failures} says why.

  Errors have the class \code{"apelt_error"}, and warnings \code{"apelt_warning"}.
}
\references{
  Zifeng Zhao and Chun Yip Yau, \emph{Alternating Pruned Dynamic Programming for Multiple Epidemic Change-Point
  Estimation}.
}
\seealso{\code{\link{plot.apelt}}, \code{\link{predict.apelt}}, \code{\link{fit}}, \code{\link{penalty_path}}, \code{\link{watcher}}}
\examples{
set.seed(1)
values <- rnorm(500) + 4 * (1:500 \%in\% 201:240)
detect(values, alpha = 0.01)$episodes[c("first_row", "last_row", "shift")]

bins <- data.frame(chromosome = rep(c("chr1", "chr2"), each = 250), position = 1:250 * 50000, log2 = values / 7)
detect(bins)

heat <- runif(500, 10, 30)
detect(data.frame(load = values + heat / 2, heat), covariate = "heat")

as.data.frame(detect_all(cbind(one = values, other = rev(values))))
}
