"""The science of a tracer test, built from rtd, transport and fitting."""
