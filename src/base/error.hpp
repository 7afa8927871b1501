#pragma once

// InputError is thrown at every level and reaches the library's users, so its home is public.
#include "sortie/error.hpp"
