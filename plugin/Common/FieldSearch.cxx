#include "FieldSearch.h"

#include <vtkCellData.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cctype>
#include <regex>

namespace uslip {

Choices ArraysWith(vtkDataSet* grid, int components) {
  Choices found;
  for (const bool onCells : {false, true}) {
    vtkFieldData* arrays =
        grid->GetAttributes(onCells ? vtkDataObject::CELL : vtkDataObject::POINT);
    for (int index = 0; index < arrays->GetNumberOfArrays(); ++index) {
      vtkDataArray* array = arrays->GetArray(index);
      if (array && array->GetName() && array->GetNumberOfComponents() == components) {
        found.emplace_back();
        found.back().Name = array->GetName();
        found.back().OnCells = onCells;
      }
    }
  }
  return found;
}

Choices Named(const Choices& arrays, const std::string& pattern) {
  const std::regex expression(pattern);
  Choices matches;
  for (const ArrayChoice& array : arrays) {
    std::string plain;
    for (const unsigned char letter : array.Name.substr(0, 64)) {
      plain.append(std::isalnum(letter) ? 1 : 0, static_cast<char>(std::tolower(letter)));
    }
    if (std::regex_match(plain, expression)) {
      matches.push_back(array);
    }
  }
  return matches;
}

std::string List(const Choices& arrays) {
  std::string names;
  for (const ArrayChoice& array : arrays) {
    names += (names.empty() ? "'" : ", '") + array.Name + "'";
  }
  return names;
}

namespace {

void RefuseScalarComponents(vtkDataSet* grid) {
  const Choices parts =
      Named(ArraysWith(grid, 1), "(b|mag|magnetic)(field|cc)?(x?[123]|[xyzrtp]|th|theta|ph|phi)c?");
  if (parts.size() >= 3) {
    throw Error("The input has no magnetic field vector, but it has the scalars " + List(parts) +
                ". Apply USlip Prepare Field first, to join them.");
  }
}

ArrayChoice Guess(vtkDataSet* grid) {
  const Choices vectors = ArraysWith(grid, 3);
  for (const ArrayChoice& vector : vectors) {
    if (vector.Name == "B") {
      return vector;
    }
  }
  const Choices likely = Named(vectors, "b|b(field|vec|vector|cc|3d|xyz)|mag(netic)?(field)?b?");
  if (likely.size() == 1) {
    return likely[0];
  }
  RefuseScalarComponents(grid);
  if (vectors.empty()) {
    throw Error("The input has no array of three components to be the magnetic field. Load one, or "
                "join three scalars with USlip Prepare Field.");
  }
  if (vectors.size() > 1 || !Named(vectors, "[uvje]|vel.*|mom.*|curl.*|current.*").empty()) {
    throw Error("No array is called B. Choose the Magnetic Field from " + List(vectors) + ".");
  }
  return vectors[0];
}

} // namespace

ArrayChoice FindMagneticField(vtkDataSet* grid, const ArrayChoice& choice) {
  if (choice.Name.empty()) {
    return Guess(grid);
  }
  const bool onPoints = grid->GetPointData()->HasArray(choice.Name.c_str());
  const bool onCells = grid->GetCellData()->HasArray(choice.Name.c_str());
  if (!onPoints && !onCells) {
    const Choices vectors = ArraysWith(grid, 3);
    throw Error("The input has no array '" + choice.Name + "' to be the Magnetic Field. " +
                (vectors.empty() ? "Load a vector array, or make one with USlip Prepare Field."
                                 : "Choose from " + List(vectors) + "."));
  }
  ArrayChoice found = choice;
  found.OnCells = onPoints && onCells ? choice.OnCells : onCells;
  return found;
}

} // namespace uslip
