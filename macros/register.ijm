// Aligns drifting frames, and prints how far the last one had turned.
run("Drifting Frames to Register");
run("Register Frames...", "model=rigid");
print("The last frame had turned by " + d2s(Table.get("angle", 5, "Acuity motion"), 1) + " degrees");
