#include "vtkUSlipValueSample.h"

#include <vtkAlgorithm.h>
#include <vtkClientServerStream.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkExecutive.h>
#include <vtkFieldData.h>
#include <vtkMultiProcessStream.h>
#include <vtkObjectFactory.h>

#include <cmath>

vtkStandardNewMacro(vtkUSlipValueSample);

namespace {

constexpr vtkIdType SAMPLE_SIZE = 5000;

double ValueOf(vtkDataArray* array, vtkIdType tuple, int component) {
  const int components = array->GetNumberOfComponents();
  if (components == 1 || (component >= 0 && component < components)) {
    return array->GetComponent(tuple, components == 1 ? 0 : component);
  }
  double length = 0;
  for (int c = 0; c < components; ++c) {
    length = std::hypot(length, array->GetComponent(tuple, c));
  }
  return length;
}

} // namespace

void vtkUSlipValueSample::Choose(int port, int association, const char* name, int component) {
  this->Port = port;
  this->Association = association;
  this->Name = name;
  this->Component = component;
}

// It takes one value from each run, at a place that does not fall in step with a grid's rows.
void vtkUSlipValueSample::CopyFromObject(vtkObject* object) {
  auto* algorithm = vtkAlgorithm::SafeDownCast(object);
  vtkDataObject* data = algorithm ? algorithm->GetExecutive()->GetOutputData(this->Port) : nullptr;
  if (!data) {
    return;
  }
  const vtkIdType run = data->GetNumberOfElements(this->Association) / SAMPLE_SIZE + 1;
  const double golden = (std::sqrt(5) - 1) / 2;
  double turn = 0;
  for (vtkDataSet* leaf : vtkCompositeDataSet::GetDataSets(data)) {
    vtkFieldData* arrays = leaf->GetAttributesAsFieldData(this->Association);
    vtkDataArray* array = arrays ? arrays->GetArray(this->Name.c_str()) : nullptr;
    for (vtkIdType first = 0; array && first < array->GetNumberOfTuples(); first += run) {
      turn = std::fmod(turn + golden, 1);
      const vtkIdType tuple = first + static_cast<vtkIdType>(turn * static_cast<double>(run));
      if (tuple < array->GetNumberOfTuples()) {
        this->Values.push_back(ValueOf(array, tuple, this->Component));
      }
    }
  }
}

void vtkUSlipValueSample::AddInformation(vtkPVInformation* other) {
  if (const auto* sample = SafeDownCast(other)) {
    this->Values.insert(this->Values.end(), sample->Values.begin(), sample->Values.end());
  }
}

void vtkUSlipValueSample::CopyToStream(vtkClientServerStream* stream) {
  stream->Reset();
  *stream << vtkClientServerStream::Reply
          << vtkClientServerStream::InsertArray(this->Values.data(),
                                                static_cast<int>(this->Values.size()))
          << vtkClientServerStream::End;
}

void vtkUSlipValueSample::CopyFromStream(const vtkClientServerStream* stream) {
  vtkTypeUInt32 count = 0;
  stream->GetArgumentLength(0, 0, &count);
  this->Values.resize(count);
  stream->GetArgument(0, 0, this->Values.data(), count);
}

void vtkUSlipValueSample::CopyParametersToStream(vtkMultiProcessStream& stream) {
  stream << this->Port << this->Association << this->Name << this->Component;
}

void vtkUSlipValueSample::CopyParametersFromStream(vtkMultiProcessStream& stream) {
  stream >> this->Port >> this->Association >> this->Name >> this->Component;
}
