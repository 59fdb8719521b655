"""Results as legacy text, as flat records and as plots."""
