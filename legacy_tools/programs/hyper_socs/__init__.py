"""The `hyper-socs` program."""
