"""STN CE 141-99, chapter 7 and its appendices: how the ground holds a mast or a guy."""
