"""One module for each template, with its layout and its example."""
