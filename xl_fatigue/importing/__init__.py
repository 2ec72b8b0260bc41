"""A lab's export, read one way: grids → tables → columns → entries → `filling`. `reader` takes the steps."""
