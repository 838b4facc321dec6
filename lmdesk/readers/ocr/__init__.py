"""Text in pictures: recognising it, and the formats that hold nothing else."""
