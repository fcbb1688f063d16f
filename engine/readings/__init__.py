"""From written words to the phones that they are said with."""
