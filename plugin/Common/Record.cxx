#include "Record.h"

#include <vtkCommunicator.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkMultiProcessStream.h>
#include <vtkNew.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace uslip {
namespace {

const double FormatVersion = 1;
const char* const VersionName = "USlipFormatVersion";

// A record as it is stored. Names are stored as their bytes, because ParaView's writers and
// filters carry numeric field data more faithfully than strings.
struct Entry {
  const char* Name;
  std::vector<double> Values;
};
using Entries = std::vector<Entry>;
enum {
  Version,
  Extents,
  Geometry,
  Period,
  Periodic,
  Units,
  Resistivity,
  Curl,
  NonIdeal
};

template <class Values> std::vector<double> Numbers(const Values& values) {
  return std::vector<double>(values.begin(), values.end());
}

std::vector<double> Bytes(const std::string& text) {
  std::vector<double> bytes = Numbers(std::vector<unsigned char>(text.begin(), text.end()));
  bytes.push_back(0);
  return bytes;
}

std::string Text(const std::vector<double>& bytes) {
  std::string text;
  for (std::size_t i = 0; i < bytes.size() && bytes[i] >= 1 && bytes[i] <= 255; ++i) {
    text.push_back(static_cast<char>(static_cast<unsigned char>(bytes[i])));
  }
  return text;
}

Entries Encode(const Record& record, const Bounds& bounds) {
  const uslip_units& units = record.Units;
  return {{VersionName, {FormatVersion}},
          {"USlipBounds", Numbers(bounds)},
          {"USlipGeometry", {1.0 * record.Geometry}},
          {"USlipPeriod", Numbers(record.Period)},
          {"USlipPeriodic", Numbers(record.Periodic)},
          {"USlipUnits",
           {1.0 * units.system, units.length_scale, units.field_scale, units.resistivity}},
          {"USlipResistivityArray", Bytes(record.ResistivityArray)},
          {"USlipSuppliedCurlB", Bytes(record.SuppliedCurlB)},
          {"USlipNonIdealTerm", Bytes(record.NonIdealTerm)}};
}

template <class Enumeration> Enumeration Choice(double value, Enumeration last) {
  return static_cast<Enumeration>(value >= 0 && value <= static_cast<int>(last) ? value : 0);
}

Record Decode(const Entries& entries) {
  Record record;
  record.Geometry = Choice(entries[Geometry].Values[0], USLIP_CURVILINEAR);
  for (int axis = 0; axis < 3; ++axis) {
    record.Period[axis] = entries[Period].Values[axis];
    record.Periodic[axis] = entries[Periodic].Values[axis] != 0;
  }
  const std::vector<double>& units = entries[Units].Values;
  record.Units = {Choice(units[0], USLIP_CGS), units[1], units[2], units[3]};
  record.ResistivityArray = Text(entries[Resistivity].Values);
  record.SuppliedCurlB = Text(entries[Curl].Values);
  record.NonIdealTerm = Text(entries[NonIdeal].Values);
  return record;
}

// Some filters and writers keep a composite's field data, others only its leaves'.
vtkFieldData* FindFields(vtkDataObject* data) {
  if (data->GetFieldData() && data->GetFieldData()->HasArray(VersionName)) {
    return data->GetFieldData();
  }
  const std::vector<vtkDataSet*> leaves = Leaves(data);
  vtkFieldData* fields = leaves.empty() ? nullptr : leaves[0]->GetFieldData();
  return fields && fields->HasArray(VersionName) ? fields : nullptr;
}

// An array that is missing or too short leaves its entry as it is.
void Load(vtkFieldData* fields, Entries& entries) {
  for (Entry& entry : entries) {
    vtkDataArray* array = fields->GetArray(entry.Name);
    if (array && array->GetNumberOfValues() >= static_cast<vtkIdType>(entry.Values.size())) {
      const int components = array->GetNumberOfComponents();
      entry.Values.resize(array->GetNumberOfValues());
      for (std::size_t i = 0; i < entry.Values.size(); ++i) {
        entry.Values[i] = array->GetComponent(i / components, i % components);
      }
    }
  }
}

void Broadcast(const Ranks& ranks, int source, Entries& entries) {
  for (Entry& entry : entries) {
    vtkIdType size = entry.Values.size();
    ranks.GetController()->Broadcast(&size, 1, source);
    entry.Values.resize(size);
    ranks.GetController()->Broadcast(entry.Values.data(), size, source);
  }
}

// Allows for points that have been saved as float32.
bool Fits(const std::vector<double>& recorded, const Bounds& bounds) {
  double size = 0;
  for (int axis = 0; axis < 3; ++axis) {
    size = std::max(size, bounds[2 * axis + 1] - bounds[2 * axis]);
  }
  for (int i = 0; i < 6; ++i) {
    if (!(std::abs(recorded[i] - bounds[i]) <= 2e-7 * (size + std::abs(bounds[i])))) {
      return false;
    }
  }
  return true;
}

} // namespace

void WriteRecord(vtkDataObject* data, const Record& record, const Bounds& bounds) {
  for (const Entry& entry : Encode(record, bounds)) {
    vtkNew<vtkDoubleArray> array;
    array->SetName(entry.Name);
    for (const double value : entry.Values) {
      array->InsertNextValue(value);
    }
    data->GetFieldData()->AddArray(array);
  }
}

void WriteLatticeRecord(vtkDataObject* data, const uslip_lattice& whole) {
  Record record;
  record.Geometry = whole.geometry;
  Bounds bounds;
  uslip_lattice_bounds(&whole, bounds.data());
  WriteRecord(data, record, bounds);
}

void SetFieldNumber(vtkDataObject* data, const char* name, double value) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(name);
  array->InsertNextValue(value);
  data->GetFieldData()->AddArray(array);
}

Record ReadRecord(Call& call, const Ranks& ranks, vtkDataObject* data, const Bounds& bounds) {
  Entries entries = Encode(Record(), Bounds{});
  vtkFieldData* fields = FindFields(data);
  const double holder = fields ? ranks.Rank() : ranks.Count();
  const int source = static_cast<int>(ranks.Reduce({holder}, vtkCommunicator::MIN_OP)[0]);
  if (source == ranks.Count()) {
    return Record();
  }
  if (fields) {
    Load(fields, entries);
  }
  if (ranks.Count() > 1) {
    Broadcast(ranks, source, entries);
  }
  if (entries[Version].Values[0] > FormatVersion) {
    throw Error(ranks.Rank() > 0 ? ""
                                 : "The field data 'USlipFormatVersion' shows that a newer USlip "
                                   "wrote this data. Update the plugin.");
  }
  Record record = Decode(entries);
  if (Fits(entries[Extents].Values, bounds)) {
    return record;
  }
  if (record.Units.system != USLIP_SCALED && ranks.Rank() == 0) {
    call.Warn("The grid was cropped or moved after USlip, so the physical scales in its field data "
              "are ignored and integrals along lines are over grid length. Crop or move it first, "
              "then apply USlip.");
  }
  return Record();
}

Bounds WholeBounds(const Ranks& ranks, const std::vector<vtkDataSet*>& leaves) {
  // Upper bounds are negated, so that one minimum finds all six.
  std::vector<double> least(6, std::numeric_limits<double>::infinity());
  for (vtkDataSet* leaf : leaves) {
    const double* own = leaf->GetBounds();
    for (int i = 0; i < 6; i += 2) {
      least[i] = std::min({least[i], own[i], own[i + 1]});
      least[i + 1] = std::min({least[i + 1], -own[i], -own[i + 1]});
    }
  }
  least = ranks.Reduce(least, vtkCommunicator::MIN_OP);
  return {{least[0], -least[1], least[2], -least[3], least[4], -least[5]}};
}

} // namespace uslip
