#include "Processes.h"

#include <vtkMultiProcessController.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cstring>

namespace convert {
namespace {

const int ExchangeTag = 52117;

// In round n, ranks whose numbers sum to n meet, and the lower sends first. No two can then wait
// for each other, though sending blocks.
void Exchange(void* data, const void* const* send, const int64_t* sendBytes, void* const* receive,
              const int64_t* receiveBytes) {
  auto* controller = static_cast<vtkMultiProcessController*>(data);
  const int rank = controller->GetLocalProcessId();
  const int count = controller->GetNumberOfProcesses();
  if (sendBytes[rank] > 0) {
    std::memcpy(receive[rank], send[rank], sendBytes[rank]);
  }
  for (int round = 0; round < count; ++round) {
    const int peer = (round - rank + count) % count;
    for (int turn = 0; turn < 2 && peer != rank; ++turn) {
      const bool sends = (turn == 0) == (rank < peer);
      if (sends && sendBytes[peer] > 0) {
        controller->Send(static_cast<const char*>(send[peer]), sendBytes[peer], peer, ExchangeTag);
      } else if (!sends && receiveBytes[peer] > 0) {
        controller->Receive(static_cast<char*>(receive[peer]), receiveBytes[peer], peer,
                            ExchangeTag);
      }
    }
  }
}

} // namespace

uslip_processes ProcessesFor(vtkInformation* output) {
  vtkMultiProcessController* global = vtkMultiProcessController::GetGlobalController();
  const int pieces = vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(output);
  if (global && pieces > 1 && pieces == global->GetNumberOfProcesses()) {
    return {global->GetLocalProcessId(), pieces, Exchange, global};
  }
  return {};
}

bool IsFirstRank() {
  vtkMultiProcessController* global = vtkMultiProcessController::GetGlobalController();
  return !global || global->GetLocalProcessId() == 0;
}

} // namespace convert
