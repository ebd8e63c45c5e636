"""A filter or a reader of the core, answering the passes of VTK's pipeline."""
from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from vtkmodules.vtkCommonCore import vtkDataArraySelection, vtkInformation, vtkInformationVector
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _library
from .._dataset import Dataset
from .._errors import Cancelled, Error
from .._filter import Filter, Outline, Reader, Times
from . import from_vtk, messages, requests, to_vtk
from .detour import Detour, upstream
from .upstream import look_upstream

ON_RANKS = ("The Python plugin runs in one process, and this ParaView has {}. Start ParaView "
            "without MPI, as USlip uses every core by itself, or build the compiled plugin.")


class Call(NamedTuple):
    """One request from the pipeline, with the information on each port."""

    algorithm: vtkAlgorithm
    request: vtkInformation
    inputs: Sequence[vtkInformation]
    outputs: Sequence[vtkInformation]

    def asked(self) -> vtkInformation:
        """The output whose update has caused it."""
        return self.outputs[max(self.request.Get(Pipeline.FROM_OUTPUT_PORT()), 0)]


def _objects(ports: Sequence[vtkInformation]) -> list[vtkDataObject]:
    return [None if port is None else vtkDataObject.GetData(port) for port in ports]


class FilterPasses:
    """vtkPythonAlgorithm owns it, and calls the methods whose names are in VTK's style."""

    def __init__(self, core: Filter) -> None:
        self.core = core
        self._outlines: list[Outline] = []
        self._detour = Detour()
        self._is_unfinished = False
        self._has_refused = False

    @contextlib.contextmanager
    def reporting(self, algorithm: vtkAlgorithm) -> Iterator[None]:
        """Passes on the core's progress, its warnings, and an error that ends the block."""
        def report_progress(fraction: float) -> bool:
            algorithm.UpdateProgress(fraction)
            return not algorithm.CheckAbort()

        earlier = self.core.warn, self.core.progress
        self.core.warn = lambda text: messages.warn(algorithm, text)
        self.core.progress = report_progress
        try:
            yield
        except Cancelled:
            algorithm.SetAbortExecute(0)  # VTK leaves it set, which would cancel every later run
        except (Error, MemoryError) as error:
            messages.fail(algorithm, str(error) if isinstance(error, Error) else
                          "There is not enough memory. Use a smaller grid, or fewer arrays.")
        finally:
            self.core.warn, self.core.progress = earlier  # ours would keep the algorithm alive

    def Initialize(self, algorithm: vtkAlgorithm) -> None:
        algorithm.SetNumberOfInputPorts(self.core.input_count)
        algorithm.SetNumberOfOutputPorts(self.core.output_count)

    def FillInputPortInformation(self, _: vtkAlgorithm, port: int, given: vtkInformation) -> int:
        """Any type, so that a composite arrives whole and an unfit input gets our own message."""
        given.Set(vtkAlgorithm.INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject")
        return 1

    def FillOutputPortInformation(self, _: vtkAlgorithm, port: int, given: vtkInformation) -> int:
        given.Set(vtkDataObject.DATA_TYPE_NAME(), "vtkDataObject")
        return 1

    def ProcessRequest(self, algorithm: vtkAlgorithm, request: vtkInformation,
                       inputs: Sequence[vtkInformationVector],
                       outputs: vtkInformationVector) -> int:
        """The result is 1 even after an error: on 0, VTK would add errors of its own."""
        call = Call(algorithm, request, [port.GetInformationObject(0) for port in inputs],
                    [outputs.GetInformationObject(n) for n in range(self.core.output_count)])
        if request.Has(Pipeline.REQUEST_DATA_OBJECT()):
            return int(self.choose_types(call))
        if request.Has(Pipeline.REQUEST_INFORMATION()):
            self.publish(call)
        elif request.Has(Pipeline.REQUEST_UPDATE_EXTENT()):
            self.ask_inputs(call)
        elif request.Has(Pipeline.REQUEST_DATA()):
            self.execute(call)
        return 1

    def choose_types(self, call: Call) -> bool:
        with self.reporting(call.algorithm):
            self._outlines = self.core.outline()
        for outline, port, present in zip(self._outlines, call.outputs, _objects(call.outputs)):
            wanted = to_vtk.new_output(outline, _objects(call.inputs))
            if wanted is None:
                return False
            if present is None or present.GetClassName() != wanted.GetClassName():
                port.Set(vtkDataObject.DATA_OBJECT(), wanted)
        return True

    def publish(self, call: Call) -> None:
        """Runs whenever a property or anything upstream changes, but not when the time does."""
        times, self._is_unfinished = Times(), False
        with self.reporting(call.algorithm):
            times = self.core.schedule([requests.times_of(port) for port in call.inputs])
        for outline, port in zip(self._outlines, call.outputs):
            original = None if outline.copy_of is None else call.inputs[outline.copy_of]
            requests.publish_times(times, port)
            requests.publish_mesh(outline, original, port)

    def ask_inputs(self, call: Call) -> None:
        time = self._detour.next_time(call.algorithm, self.core.next_time,
                                      requests.time_asked_of(call.asked()), self._is_unfinished)
        for port in call.inputs:
            requests.ask_for_whole_mesh(port, time)

    def execute(self, call: Call) -> None:
        for port in call.outputs:
            requests.release_copy_of(port)
        outputs = _objects(call.outputs)
        if self._detour.is_passing():
            again = self._detour.pass_by(outputs)
        else:
            self._make_outputs(call)
            again = self._is_unfinished or self._detour.finish(call.algorithm, outputs)
        call.request.Remove(Pipeline.CONTINUE_EXECUTING())
        if again:
            call.request.Set(Pipeline.CONTINUE_EXECUTING(), 1)

    def _make_outputs(self, call: Call) -> None:
        inputs, outputs = _objects(call.inputs), _objects(call.outputs)
        self._is_unfinished = False
        for output in outputs:
            output.Initialize()
        with self.reporting(call.algorithm):
            self._refuse_ranks(call.algorithm)
            results = self.run(call)
            self._is_unfinished = results is None
            for outline, result, output in zip(self._outlines, results or (), outputs):
                to_vtk.fill_output(outline, result, inputs, output)
        self.keep_pieces(call)

    def _refuse_ranks(self, algorithm: vtkAlgorithm) -> None:
        """Only the first of our algorithms in a pipeline says why, and only once."""
        count = messages.ranks()[1]
        if count > 1:
            is_said = self._has_refused or any(
                type(source).__module__ == type(algorithm).__module__
                for source in upstream(algorithm))
            self._has_refused = True
            raise Error("" if is_said else ON_RANKS.format(count))

    def run(self, call: Call) -> list[Dataset] | None:
        inputs = [from_vtk.describe(data, look_upstream(call.algorithm, port))
                  for port, data in enumerate(_objects(call.inputs))]
        return self.core.run(inputs, requests.time_asked_of(call.asked()),
                             requests.extent_asked_of(call.asked()))

    def keep_pieces(self, call: Call) -> None:
        for port in call.outputs:
            requests.keep_piece(port)


class ReaderPasses(FilterPasses):
    core: Reader

    def __init__(self, core: Reader) -> None:
        super().__init__(core)
        self.selection = vtkDataArraySelection()

    def publish(self, call: Call) -> None:
        super().publish(call)
        for name in self.core.array_names():
            self.selection.AddArray(_library.encode(name))
        output = call.outputs[0]
        output.Remove(vtkAlgorithm.CAN_HANDLE_PIECE_REQUEST())
        if not output.Has(vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT()):
            output.Set(vtkAlgorithm.CAN_HANDLE_PIECE_REQUEST(), 1)

    def run(self, call: Call) -> list[Dataset] | None:
        chosen = filter(self.selection.GetArraySetting, range(self.selection.GetNumberOfArrays()))
        self.core.select_arrays(from_vtk.text(self.selection.GetArrayName(n)) for n in chosen)
        self.core.set_piece(*requests.piece_asked_of(call.asked()))
        return super().run(call)

    def keep_pieces(self, call: Call) -> None:
        """A reader reads only the piece that is asked for."""
