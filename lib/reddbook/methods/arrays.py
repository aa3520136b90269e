"""What the statistics share in their handling of arrays."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
