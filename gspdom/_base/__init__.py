"""What every layer uses: kernels and their cache, constants, numbers, limits and outcomes."""
