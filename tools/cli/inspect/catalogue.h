#pragma once

#include <vector>

#include "materials/base/parameters/declaration.h"

namespace kaustik {

/// Every family and record that a scene file can hold, each once, in the order of their first mention.
struct Catalogue {
    Catalogue();

    std::vector<const Family*> families;
    std::vector<const Declaration*> records;  // the first is the scene itself

private:
    void add(const Type& type);
    void add(const Declaration& declaration);
};

}  // namespace kaustik
