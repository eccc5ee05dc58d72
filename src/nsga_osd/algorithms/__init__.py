"""One file an algorithm, their catalogue, and the engine that runs them."""
