"""What the programs share: the batch loop, options, prompts, output and worker processes."""
