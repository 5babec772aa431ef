/* The command beside libapelt.so, which loads the one engine that suits the processor. */
#include "apelt.h"

int main(int argc, char **argv) { return apelt_main(argc, argv); }
