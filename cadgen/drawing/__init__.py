"""From a plan to sheets of plain shapes. Sheets are in millimetres of paper, from their lower left corner."""
