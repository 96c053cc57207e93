#include "tools/cli/inspect/catalogue.h"

#include <algorithm>

#include "renderer/load/description/scene_format.h"

namespace kaustik {

Catalogue::Catalogue() {
    add(types::record(scene_declaration));
}

void Catalogue::add(const Type& type) {
    for (const Type& part : type.parts) add(part);
    if (type.record && std::count(records.begin(), records.end(), &type.record()) == 0) {
        records.push_back(&type.record());
        add(type.record());
    }
    if (type.family && std::count(families.begin(), families.end(), &type.family()) == 0) {
        families.push_back(&type.family());
        for (const Declaration& member : type.family().members) add(member);
    }
}

void Catalogue::add(const Declaration& declaration) {
    for (const Parameter& parameter : declaration.parameters) add(parameter.type);
}

}  // namespace kaustik
