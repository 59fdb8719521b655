"""The figures of hyper-socs. They need matplotlib, and no display."""
