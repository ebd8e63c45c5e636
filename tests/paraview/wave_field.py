"""A uniform field plus three plane waves, whose slippage is known exactly."""
import numpy as np

UNIFORM = np.array([0.3, -0.2, 1.5])
WAVES = [((1, 2, 0), (0.2, -0.1, 0.3), 0.3),
         ((0, 1, -2), (0.3, 0.2, 0.1), 1.1),
         ((-2, 0, 1), (0.1, 0.3, 0.2), 2.0)]


def _waves(positions):
    for k, amplitude, phase in WAVES:
        k = np.array(k, dtype=float)
        across = amplitude - k * np.dot(amplitude, k) / np.dot(k, k)
        yield np.dot(k, k), np.cos(positions @ k + phase)[..., None] * across


def field(positions):
    return UNIFORM + sum(wave for _, wave in _waves(positions))


def sigma(positions):
    b = field(positions)
    curl_curl = sum(k_squared * wave for k_squared, wave in _waves(positions))
    strength = np.linalg.norm(b, axis=-1, keepdims=True)
    return np.cross(np.cross(curl_curl, b), b) / strength**3


def error(found, positions):
    """The largest error in Sigma, over the largest Sigma."""
    exact = sigma(positions.reshape(-1, 3))
    return np.linalg.norm(found - exact, axis=-1).max() / np.linalg.norm(exact, axis=-1).max()


def shell_points(r, theta, phi):
    phi, theta, r = np.meshgrid(phi, theta, r, indexing="ij")
    return np.stack([r * np.sin(theta) * np.cos(phi), r * np.sin(theta) * np.sin(phi),
                     r * np.cos(theta)], axis=-1)
