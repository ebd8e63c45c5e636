#include "Ranks.h"

#include <vtkCommunicator.h>
#include <vtkMultiProcessStream.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cstring>

namespace uslip {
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

Ranks::Ranks(vtkInformation* outputInformation) {
  vtkMultiProcessController* global = vtkMultiProcessController::GetGlobalController();
  const int pieces = vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(outputInformation);
  if (global && pieces > 1 && pieces == global->GetNumberOfProcesses()) {
    this->Controller = global;
  }
}

void Ranks::Together(const std::function<void()>& work) const {
  if (!this->Controller) {
    work();
    return;
  }
  // Ranks with something to say come before those that stopped quietly.
  const int nobody = 2 * this->Count();
  int turn = nobody;
  std::string message;
  try {
    work();
  } catch (const std::exception&) {
    message = DescribeCurrentException();
    turn = this->Rank() + (message.empty() ? this->Count() : 0);
  }
  const int first = static_cast<int>(this->Reduce({1.0 * turn}, vtkCommunicator::MIN_OP)[0]);
  if (first == nobody) {
    return;
  }
  vtkMultiProcessStream stream;
  stream << message;
  this->Controller->Broadcast(stream, first % this->Count());
  stream >> message;
  throw Error(this->Rank() == 0 ? message : "");
}

std::vector<double> Ranks::Reduce(const std::vector<double>& values, int operation) const {
  std::vector<double> result = values;
  if (this->Controller) {
    this->Controller->AllReduce(values.data(), result.data(), values.size(), operation);
  }
  return result;
}

uslip_processes Ranks::Processes() const {
  return {this->Rank(), this->Count(), Exchange, this->Controller};
}

} // namespace uslip
