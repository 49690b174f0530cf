// Doubles the size of one image, and keeps it 8-bit.
run("Small Image to Enlarge");
run("Enlarge Image...", "factor=2 output_type=same");
