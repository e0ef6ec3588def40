"""STN CE 141-99, chapters 5 and 6 and appendix 13: masts, cross-spans and cantilevers."""
