"""What a config brings in from files of the real site: alignments, obstacles and the survey."""
