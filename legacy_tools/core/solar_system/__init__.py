"""The Sun, the planets and the Moon: where they are, and flights between them."""
