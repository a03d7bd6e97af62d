"""What is built: roads, kerbs, levels, and what each marking means. No verdict, table or dimension."""
