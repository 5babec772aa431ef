#!/bin/sh
# Writes the simulated reads of a sample as SAM: "tumour", or "normal1", "normal2" and so on. "reference" writes FASTA.
# Each kilobase has its own capture efficiency, which all samples share, and a heterozygous SNP in its middle.
# 60% of the tumour's cells have lost a copy on chr1 from 100 to 130 kb, gained one on chr2 from 40 to 70 kb, and have
# two copies of one allele on chr3 from 50 to 110 kb.
awk -v sample="$1" 'BEGIN {
  OFS = "\t"; bins = 160; plain = sprintf("%100s", ""); gsub(/ /, "A", plain)
  if (sample == "reference") {
    for (c = 1; c <= 3; c++) { print ">chr" c; for (k = 0; k < 10 * bins; k++) print plain }
    exit
  }
  srand(1)
  for (k = 0; k < 3 * bins; k++) efficiency[k] = 0.4 + 1.2 * rand()
  srand(2 + substr(sample, 7))
  for (c = 1; c <= 3; c++) print "@SQ", "SN:chr" c, "LN:" 1000 * bins
  print "@RG", "ID:1", "SM:" sample
  purity = sample == "tumour" ? 0.6 : 0
  for (c = 1; c <= 3; c++)
    for (bin = 0; bin < bins; bin++) {
      loh = c == 3 && bin >= 50 && bin < 110
      a = 1 + purity * (loh + (c == 2 && bin >= 40 && bin < 70))
      b = 1 - purity * (loh + (c == 1 && bin >= 100 && bin < 130))
      rate = 0.25 * (a + b) * efficiency[(c - 1) * bins + bin]
      for (at = -log(1 - rand()) / rate; at < 900; at -= log(1 - rand()) / rate) {
        snp = 500 - int(at); bases = plain
        if (snp >= 1 && snp <= 100 && rand() < b / (a + b)) bases = substr(plain, 1, snp - 1) "C" substr(plain, snp + 1)
        print "r" ++reads, 0, "chr" c, 1000 * bin + int(at) + 1, 60, "100M", "*", 0, 0, bases, "*", "RG:Z:1"
      }
    }
}'
