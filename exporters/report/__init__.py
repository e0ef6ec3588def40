"""The calculation report: one document, built from the results and set as HTML, Word or PDF."""
