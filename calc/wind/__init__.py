"""Wind loads and drift limits of SNiP 2.01.07-85 and SP 20.13330.2016."""
