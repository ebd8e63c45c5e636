"""The keys of VTK's pipeline, to and from the core's outlines and times."""
from __future__ import annotations

import math
import re
from collections.abc import Sequence

from vtkmodules.vtkCommonCore import vtkInformation
from vtkmodules.vtkCommonDataModel import VTK_3D_EXTENT, vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm, vtkExecutive, vtkExtentTranslator
from vtkmodules.vtkCommonExecutionModel import vtkCompositeDataPipeline as Pipeline

from .._dataset import Kind
from .._filter import Outline, Times


def times_of(source: vtkInformation) -> Times:
    has_steps = source.Length(Pipeline.TIME_STEPS()) > 0
    steps = source.Get(Pipeline.TIME_STEPS()) if has_steps else ()
    if source.Has(Pipeline.TIME_RANGE()):
        return Times(steps, source.Get(Pipeline.TIME_RANGE()))
    return Times(steps, (steps[0], steps[-1])) if steps else Times()


def publish_times(times: Times, output: vtkInformation) -> None:
    output.Remove(Pipeline.TIME_STEPS())
    output.Remove(Pipeline.TIME_RANGE())
    if times.steps:
        output.Set(Pipeline.TIME_STEPS(), times.steps, len(times.steps))
    if not math.isnan(times.range[0]):
        output.Set(Pipeline.TIME_RANGE(), times.range, 2)


def publish_mesh(outline: Outline, original: vtkInformation | None, output: vtkInformation) -> None:
    """`original` is the input that the output copies. The pipeline has assumed the first input."""
    if original is not None:
        for key in (Pipeline.WHOLE_EXTENT(), Pipeline.COMPOSITE_DATA_META_DATA(),
                    vtkDataObject.ORIGIN(), vtkDataObject.SPACING(), vtkDataObject.DIRECTION()):
            output.CopyEntry(original, key)
        return
    output.Remove(Pipeline.WHOLE_EXTENT())
    output.Remove(Pipeline.COMPOSITE_DATA_META_DATA())
    output.Remove(vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT())
    if outline.has_blocks or outline.kind > Kind.STRUCTURED_GRID:
        return
    output.Set(Pipeline.WHOLE_EXTENT(), outline.whole_extent, 6)
    output.Set(vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT(), 1)
    if outline.kind == Kind.IMAGE:
        output.Set(vtkDataObject.ORIGIN(), outline.origin, 3)
        output.Set(vtkDataObject.SPACING(), outline.spacing, 3)


def time_asked_of(output: vtkInformation) -> float:
    """NaN if no time is asked for."""
    key = Pipeline.UPDATE_TIME_STEP()
    return output.Get(key) if output.Has(key) else math.nan


def extent_asked_of(output: vtkInformation) -> Sequence[int] | None:
    """None unless the output can be made in parts and a part is asked for."""
    key = Pipeline.UPDATE_EXTENT()
    is_asked = output.Has(vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT()) and output.Has(key)
    return output.Get(key) if is_asked else None


def piece_asked_of(output: vtkInformation) -> tuple[int, int]:
    """Its number, and how many there are."""
    return Pipeline.GetUpdatePiece(output), Pipeline.GetUpdateNumberOfPieces(output)


def ask_for_whole_mesh(source: vtkInformation, time: float) -> None:
    """Asks for all of an input at a time, whatever is asked of the output."""
    source.Set(Pipeline.UPDATE_PIECE_NUMBER(), 0)
    source.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), 1)
    source.Set(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)
    source.Remove(Pipeline.LOAD_REQUESTED_BLOCKS())
    source.Remove(Pipeline.UPDATE_COMPOSITE_INDICES())
    if source.Has(Pipeline.WHOLE_EXTENT()):
        source.Set(Pipeline.UPDATE_EXTENT(), source.Get(Pipeline.WHOLE_EXTENT()), 6)
    source.Set(Pipeline.EXACT_EXTENT(), 0)
    source.Remove(Pipeline.UPDATE_TIME_STEP())
    if not math.isnan(time):
        source.Set(Pipeline.UPDATE_TIME_STEP(), time)


def keep_piece(output: vtkInformation) -> None:
    """Cuts a whole grid down to the piece asked for. Anything else goes to the first piece."""
    piece, pieces = piece_asked_of(output)
    if pieces <= 1 or output.Has(vtkAlgorithm.CAN_PRODUCE_SUB_EXTENT()):
        return
    data = vtkDataObject.GetData(output)
    is_grid = data.GetExtentType() == VTK_3D_EXTENT
    translator, extent = vtkExtentTranslator(), [0] * 6
    if is_grid and translator.PieceToExtentThreadSafe(piece, pieces, 0, list(data.GetExtent()),
                                                      extent, translator.BLOCK_MODE, 0):
        data.Crop(extent)
    elif is_grid or piece > 0:
        data.Initialize()


def count_consumers(output: vtkInformation) -> int:
    """This includes those that have been destroyed: see plugin/Filters/Consumers.h."""
    return int(vtkExecutive.CONSUMERS().Length(output))


def consumers_of(output: vtkInformation) -> list[vtkAlgorithm] | None:
    """None if any has been destroyed. The producer, Python and each living one hold `output`."""
    if output.GetReferenceCount() != 2 + count_consumers(output):
        return None
    # VTK does not give this list to Python, but prints the addresses in it.
    entry = vtkInformation()
    entry.CopyEntry(output, vtkExecutive.CONSUMERS())
    found = (vtkExecutive(f"_{int(address, 16):016x}_p_vtkExecutive").GetAlgorithm()
             for address in re.findall(r"\(((?:0x)?[0-9A-Fa-f]+)\) port", str(entry)))
    return [consumer for consumer in found if consumer is not None]


def release_copy_of(output: vtkInformation) -> None:
    """ParaView's own filter after each output would keep the last run's arrays alive."""
    for consumer in consumers_of(output) or []:
        if consumer.IsA("vtkPVPostFilter"):
            if (copy := vtkDataObject.GetData(consumer.GetOutputInformation(0))) is not None:
                copy.ReleaseData()
