"""What a job does, and the executors that get it done."""
