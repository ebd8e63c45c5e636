#include "vtkUSlipPrepareField.h"

#include "Boxes.h"

#include <vtkObjectFactory.h>

#include <algorithm>

vtkStandardNewMacro(vtkUSlipPrepareField);

namespace {

enum {
  Southward = 1,
  Northward = 2
};

// Where the names and the mesh leave a doubt, a guess would give a plausible wrong field.
uslip_geometry InferBasis(const uslip::FieldSource& source, bool isBox, bool isCurved) {
  const uslip_geometry named = source.Hint.basis;
  const bool numbered = source.Hint.order == USLIP_AXIS_ORDER;
  const std::string names = uslip::List(source.Arrays);
  if (named > USLIP_CARTESIAN && !isBox && !isCurved) {
    throw uslip::Error("The components " + names +
                       " are not Cartesian, but the mesh is a box. If its axes stand for a radius "
                       "and angles, set Coordinates; if they are x, y and z, choose the Basis.");
  }
  if ((named == USLIP_CARTESIAN && isBox) || (named == USLIP_AUTOMATIC && !numbered && isCurved)) {
    throw uslip::Error("The components in " + names +
                       " may be Cartesian or the mesh's own. Choose the Basis.");
  }
  return named;
}

// Puts the field into each grid, beside copies of the other vectors if they are wanted too. The
// result has, for each of those arrays, one item per grid.
std::vector<std::vector<uslip_output>> AddVectors(uslip::Call& call,
                                                  const std::vector<vtkDataSet*>& grids,
                                                  const uslip::Choices& field,
                                                  const std::string& name, bool others) {
  std::vector<std::pair<uslip::Choices, std::string>> wanted = {{field, name}};
  const int kind = field[0].OnCells ? vtkDataObject::CELL : vtkDataObject::POINT;
  for (const uslip::ArrayChoice& other : uslip::ArraysWith(grids[0], 3)) {
    if (others && other.OnCells == field[0].OnCells && other.Name != name) {
      const int type = grids[0]->GetAttributes(kind)->GetArray(other.Name.c_str())->GetDataType();
      if (type == VTK_FLOAT || type == VTK_DOUBLE) {
        wanted.push_back({{other}, other.Name});
      }
    }
  }
  std::vector<std::vector<uslip_output>> vectors(wanted.size());
  for (vtkDataSet* grid : grids) {
    for (std::size_t n = 0; n < wanted.size(); ++n) {
      const uslip::ArrayPointer array =
          uslip::JoinComponents(call, grid, wanted[n].first, wanted[n].second);
      grid->GetAttributes(kind)->AddArray(array);
      vectors[n].push_back(uslip::AsOutput(array));
    }
    grid->GetAttributes(kind)->SetActiveVectors(name.c_str());
  }
  return vectors;
}

// A single plane cannot show its geometry, so unless that is on record it is taken to be the
// basis's.
void SuggestGeometry(uslip::Call& call, const uslip::Ranks& ranks, vtkDataObject* data,
                     uslip_geometry basis) {
  const uslip::Bounds bounds = uslip::WholeBounds(ranks, uslip::Leaves(data));
  uslip::Record record = uslip::ReadRecord(call, ranks, data, bounds);
  const double shared = ranks.Reduce({1.0 * basis}, vtkCommunicator::MAX_OP)[0];
  if (record.Geometry == USLIP_AUTOMATIC && shared > USLIP_CARTESIAN) {
    record.Geometry = static_cast<uslip_geometry>(shared);
  }
  uslip::WriteRecord(data, record, bounds);
}

} // namespace

vtkSmartPointer<vtkDataObject> vtkUSlipPrepareField::NewOutput(vtkInformationVector** inputs) {
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  return input && this->InputIsBox() ? uslip::NewBentObject(input)
                                     : this->Superclass::NewOutput(inputs);
}

// The axis orders are numbered as the permutations of the coordinates are sorted.
uslip_box_meaning vtkUSlipPrepareField::GetBoxMeaning() const {
  uslip_box_meaning meaning = {static_cast<uslip_geometry>(this->Coordinates),
                               {0, 1, 2},
                               this->Degrees,
                               static_cast<uslip_radial_axis>(this->RadialAxis),
                               static_cast<uslip_polar_axis>(this->PolarAxis)};
  const int order =
      meaning.geometry == USLIP_SPHERICAL ? this->SphericalAxes : this->CylindricalAxes;
  for (int n = 0; n < order % 6; ++n) {
    std::next_permutation(meaning.coordinate, meaning.coordinate + 3);
  }
  return meaning;
}

uslip_components vtkUSlipPrepareField::GetComponents(const uslip::FieldSource& source,
                                                     vtkDataSet* grid) const {
  uslip_components components = source.Hint;
  components.basis = this->Basis != USLIP_AUTOMATIC
                         ? static_cast<uslip_geometry>(this->Basis)
                         : InferBasis(source, this->InputIsBox(),
                                      !this->InputIsBox() && grid->IsA("vtkStructuredGrid"));
  const bool named = source.Hint.basis != USLIP_AUTOMATIC;
  if (named && source.Hint.basis != components.basis) {
    components.order = USLIP_AXIS_ORDER; // x, y and z are then only the names of the box's axes
  }
  if (this->ComponentOrder != USLIP_UNKNOWN_ORDER && components.order != USLIP_STANDARD_ORDER) {
    components.order = static_cast<uslip_component_order>(this->ComponentOrder);
  }
  const bool latitude = this->Coordinates == USLIP_SPHERICAL && this->PolarAxis != USLIP_COLATITUDE;
  if (this->ThetaComponent == Southward || this->ThetaComponent == Northward) {
    components.northward = this->ThetaComponent == Northward;
  } else if (latitude && !components.northward && components.basis != USLIP_CARTESIAN) {
    throw uslip::Error("The polar axis is latitude, so the theta component in " +
                       uslip::List(source.Arrays) +
                       " may point north or south. Choose the Theta Component.");
  }
  return components;
}

void vtkUSlipPrepareField::Execute(uslip::Call& call, const uslip::Ranks& ranks,
                                   vtkInformationVector** inputs, vtkDataObject* output) {
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  uslip::GridSettings settings = this->GetGridSettings();
  uslip_components components = {};
  std::vector<std::vector<uslip_output>> vectors;
  bool isCurved = false;
  ranks.Together([&] {
    if (this->ResultName.empty()) {
      throw uslip::Error("The Result Name is empty. Name it B.");
    }
    if (this->InputIsBox()) {
      uslip::BendBoxes(call, this->GetBoxMeaning(), input, output);
      settings.Geometry = static_cast<uslip_geometry>(this->Coordinates);
    } else {
      uslip::CopyLeaves(input, output);
    }
    const std::vector<vtkDataSet*> grids = uslip::Leaves(output);
    if (grids.empty()) {
      return;
    }
    const uslip::FieldSource source = uslip::FindFieldSource(
        grids[0], settings.MagneticField,
        {this->GetArrayChoice(1), this->GetArrayChoice(2), this->GetArrayChoice(3)});
    components = this->GetComponents(source, grids[0]);
    isCurved = grids[0]->IsA("vtkStructuredGrid");
    vectors = AddVectors(call, grids, source.Arrays, this->ResultName,
                         this->ConvertOtherVectors && source.Arrays.size() == 1);
    settings.MagneticField = source.Arrays[0];
    settings.MagneticField.Name = this->ResultName;
  });
  SuggestGeometry(call, ranks, output, isCurved ? components.basis : USLIP_AUTOMATIC);
  const uslip::Grids grids(call, ranks, output, settings);
  ranks.Together([&] {
    for (const std::vector<uslip_output>& vector : vectors) {
      call.Check(
          uslip_domain_to_cartesian(call.Context(), grids.Domain(), &components, vector.data()));
    }
  });
  uslip::WriteRecord(output, grids.GetRecord(), grids.GetBounds());
}
