"""From the text of a dictionary to its entries."""
