"""From a design to a plan: true geometry, what each marking means, what to dimension, and the checks."""
