#include "Call.h"

#include <new>

namespace uslip {
namespace {

bool ReportProgress(void* data, double fraction) {
  auto* algorithm = static_cast<vtkAlgorithm*>(data);
  algorithm->UpdateProgress(fraction);
  return !algorithm->CheckAbort();
}

} // namespace

Call::Call(vtkAlgorithm* algorithm) : Algorithm(algorithm), CoreContext() {
  this->CoreContext.progress = ReportProgress;
  this->CoreContext.progress_data = algorithm;
}

void Call::Check(uslip_status status, const std::string& subject) const {
  if (status == USLIP_CANCELLED) {
    throw Error("");
  }
  if (status != USLIP_OK) {
    const std::string message = this->CoreContext.message;
    throw Error(subject.empty() || message.empty() ? message : subject + ": " + message);
  }
}

void Call::Warn(const std::string& message) const {
  vtkWarningWithObjectMacro(this->Algorithm, << message);
}

std::string DescribeCurrentException() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "Out of memory. Close other programs, or use a smaller grid or fewer seeds.";
  } catch (const std::exception& error) {
    return error.what();
  }
}

int Run(vtkAlgorithm* algorithm, vtkDataObject* output, const std::function<void(Call&)>& work) {
  try {
    Call call(algorithm);
    work(call);
  } catch (const std::exception&) {
    algorithm->AbortExecute = 0; // VTK leaves it set, which would cancel every later run too
    if (output) {
      output->Initialize();
    }
    const std::string message = DescribeCurrentException();
    if (!message.empty()) {
      vtkErrorWithObjectMacro(algorithm, << message);
    }
  }
  return 1;
}

} // namespace uslip
