"""From bytes to grids to figures. `documents` reads a file, and `sandbox` an untrusted one."""
