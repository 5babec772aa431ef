#!/bin/sh
# Writes simulated reads of a male as SAM: 100 bases each, at a depth of 20, on short chromosomes.
# One copy is lost on chr1 from 100 to 130 kb, both on chr2 from 50 to 60 kb, and one is gained on chrX from 40 to 70 kb.
awk 'BEGIN {
  OFS = "\t"; srand(1)
  n = split("chr1 chr2 chrX chrM", name); split("300000 200000 150000 4000", size); split("2 2 1 50", copies)
  for (c = 1; c <= n; c++) print "@SQ", "SN:" name[c], "LN:" size[c]
  for (c = 1; c <= n; c++)
    for (at = 1; at <= size[c] - 99; at++) {
      change = (c == 3 && at > 40000 && at <= 70000) - (c == 1 && at > 100000 && at <= 130000)
      change -= 2 * (c == 2 && at > 49900 && at <= 60000)
      for (expected = (copies[c] + change) / 10; rand() < expected; expected--)
        print "r" ++reads, 0, name[c], at, 60, "100M", "*", 0, 0, "*", "*"
    }
}'
