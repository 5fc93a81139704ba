// Specialisations come before their first use.
#include "precision/quad_kernels.h"
// The rest is as for double-double.
#include "precision/extended_dense.h"
#include "precision/instantiate.h"

const conewalk::Precision conewalk::kQuadDouble = instantiate<QuadDouble>();
