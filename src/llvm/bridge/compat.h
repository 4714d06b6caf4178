// The differences between LLVM versions that the bridge has to know about.
#ifndef TIGHTLOOP_COMPAT_H
#define TIGHTLOOP_COMPAT_H

#include "llvm/Config/llvm-config.h"

#endif
