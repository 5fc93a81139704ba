#include "precision/extended_dense.h"
#include "precision/instantiate.h"

const conewalk::Precision conewalk::kDoubleDouble = instantiate<DoubleDouble>();
