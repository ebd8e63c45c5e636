#include "FieldSource.h"

namespace uslip {
namespace {

struct Naming {
  const char* Endings[3];
  uslip_components Meaning;
};

const Naming Namings[] = {
    {{"x", "y", "z"}, {USLIP_CARTESIAN, USLIP_STANDARD_ORDER, false}},
    {{"r", "t|th|theta", "p|ph|phi"}, {USLIP_SPHERICAL, USLIP_STANDARD_ORDER, false}},
    {{"r", "lat", "lon"}, {USLIP_SPHERICAL, USLIP_STANDARD_ORDER, true}},
    {{"r", "p|ph|phi|t|th|theta", "z"}, {USLIP_CYLINDRICAL, USLIP_STANDARD_ORDER, false}},
    {{"x?1", "x?2", "x?3"}, {USLIP_AUTOMATIC, USLIP_AXIS_ORDER, false}}};

// The first set of three among the scalars. It has no arrays if there is none.
FieldSource MatchNames(const Choices& scalars, const std::string& stem) {
  for (const Naming& naming : Namings) {
    FieldSource source;
    source.Hint = naming.Meaning;
    for (const char* ending : naming.Endings) {
      const Choices matches = Named(scalars, stem + "(" + ending + ")c?");
      if (matches.size() == 1) {
        source.Arrays.push_back(matches[0]);
      }
    }
    if (source.Arrays.size() == 3) {
      return source;
    }
  }
  return {};
}

FieldSource FromChosenScalars(vtkDataSet* grid, const Choices& scalars) {
  Choices found;
  for (const ArrayChoice& scalar : scalars) {
    if (scalar.Name.empty()) {
      throw Error("Only some of the components are chosen. Choose all three, or none.");
    }
    const int kind = scalar.OnCells ? vtkDataObject::CELL : vtkDataObject::POINT;
    found.push_back(scalar);
    found.back().OnCells =
        scalar.OnCells == (grid->GetAttributes(kind)->HasArray(scalar.Name.c_str()) != 0);
  }
  FieldSource source = MatchNames(found, ".*");
  if (source.Hint.basis == USLIP_AUTOMATIC) {
    source.Arrays = found; // numbers do not overrule the order of the user's choice
  }
  return source;
}

} // namespace

FieldSource FindFieldSource(vtkDataSet* grid, const ArrayChoice& vector, const Choices& scalars) {
  if (!(scalars[0].Name + scalars[1].Name + scalars[2].Name).empty()) {
    if (!vector.Name.empty()) {
      throw Error("Both a vector and components are chosen. Set one or the other to Automatic.");
    }
    return FromChosenScalars(grid, scalars);
  }
  FieldSource source;
  if (vector.Name.empty() && Named(ArraysWith(grid, 3), "b").empty()) {
    source = MatchNames(ArraysWith(grid, 1), "(b|mag|magnetic)(field|cc)?");
    if (source.Arrays.empty() && ArraysWith(grid, 3).empty()) {
      throw Error("The input has no vector, and no three scalars with names like Bx, By and Bz. "
                  "Choose Component 1 to 3 from: " +
                  List(ArraysWith(grid, 1)) + ".");
    }
  }
  if (source.Arrays.empty()) {
    source.Arrays = {FindMagneticField(grid, vector)};
  }
  return source;
}

ArrayPointer JoinComponents(Call& call, vtkDataSet* grid, const Choices& arrays,
                            const std::string& name) {
  const int kind = arrays[0].OnCells ? vtkDataObject::CELL : vtkDataObject::POINT;
  const int components = arrays.size() == 1 ? 3 : 1;
  const vtkIdType tuples = grid->GetNumberOfElements(kind);
  std::vector<vtkDataArray*> parts;
  bool single = true;
  for (const ArrayChoice& choice : arrays) {
    vtkDataArray* part = grid->GetAttributes(kind)->GetArray(choice.Name.c_str());
    if (!part || part->GetNumberOfComponents() != components ||
        part->GetNumberOfTuples() != tuples) {
      throw Error("There is no " + std::string(components == 3 ? "vector '" : "scalar '") +
                  choice.Name + "' on every " + (arrays[0].OnCells ? "cell" : "point") +
                  ". Choose one vector, or three scalars that are all on points or all on cells.");
    }
    parts.push_back(part);
    single = single && part->GetDataType() == VTK_FLOAT;
  }
  ArrayPointer joined = NewArray(call, name, single ? USLIP_FLOAT32 : USLIP_FLOAT64, 3, tuples);
  for (int c = 0; c < 3; ++c) {
    joined->CopyComponent(c, parts[c / components], c % components);
  }
  return joined;
}

} // namespace uslip
