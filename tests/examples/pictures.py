"""Looking at the pictures that the examples write."""
import numpy as np
from vtkmodules.vtkIOImage import vtkPNGReader

from harness import array


def pixels(path):
    """Red, green and blue from 0 to 255, indexed [row from the bottom, column, channel]."""
    reader = vtkPNGReader()
    reader.SetFileName(str(path))
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    return array(reader.GetOutput(), "PNGImage").reshape(height, width, -1)[..., :3].astype(int)


def share(image, colour):
    """The fraction of an image in which "red", "green" or "blue" clearly outweighs the others."""
    own, *others = np.roll(image.T, -("red", "green", "blue").index(colour), axis=0)
    return np.mean(own > np.maximum(*others) + 25)
