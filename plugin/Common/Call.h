// One execution of an algorithm: the core's context, and the path from a failure to the user.
#ifndef USlipCall_h
#define USlipCall_h

#include <uslip/context.h>

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>

#include <functional>
#include <stdexcept>
#include <string>

namespace uslip {

/// Ends the execution. The text names the file or array, the cause and the cure; an empty text
/// ends it quietly (it was cancelled, or another rank reports the cause).
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

class Call {
public:
  explicit Call(vtkAlgorithm* algorithm);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  /// Passes progress to ParaView, and its abort request back.
  uslip_context* Context() { return &this->CoreContext; }

  /// Throws the core's message, after `subject` if one is given, unless the status is USLIP_OK.
  void Check(uslip_status status, const std::string& subject = "") const;

  void Warn(const std::string& message) const;

private:
  vtkAlgorithm* Algorithm;
  uslip_context CoreContext;
};

/// The body of a pipeline request. If `work` throws, the user gets one error and `output` (which
/// may be null) is left empty. The result is always 1: on 0, VTK would add errors of its own.
int Run(vtkAlgorithm* algorithm, vtkDataObject* output, const std::function<void(Call&)>& work);

/// What to tell the user about the exception that is being handled.
std::string DescribeCurrentException();

} // namespace uslip

#endif
